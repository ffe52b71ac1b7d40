package dev.headroom.ingest.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.contracts.Objective;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** From each kind of signal to its figure in the window. */
class MeasuresTest {
    private static ResourceReading resource(SampleSequence story, String resource) {
        return story.every15("requests_count", 0, 120, t -> 10 * t)
                .windows(SampleSequence.resource(resource))
                .get(1)
                .resources()
                .get("r");
    }

    @Test
    void countersGiveTheOperationalQuantities() {
        Window window = SampleSequence.steady(0, 120).windows().get(0);

        assertThat(window.start()).isEqualTo(SampleSequence.at(0));
        assertThat(window.workloads().get("a")).isEqualTo(WorkloadReading.open(10.0, 0.1));
        assertThat(window.resources().get("cpu").utilization()).isEqualTo(0.5);
        assertThat(window.resources().get("cpu").demand()).isEqualTo(0.1);
        assertThat(window.missing()).isEmpty();
    }

    @Test
    void aGaugeDescribesTheIntervalThatEndsAtIt() {
        SampleSequence story = new SampleSequence().every15("rate", 15, 120, t -> t <= 60 ? 4 : 8);

        assertThat(SampleSequence.throughputs(
                        story.windows(SampleSequence.config("window: 1m\nworkloads: {all: {throughput: rate}}")),
                        "all"))
                .containsExactly(4.0, 8.0);
    }

    @Test
    void responseTimeGaugesAreWeighedByTheirRequests() {
        SampleSequence story = new SampleSequence()
                .every15("rate{pod='x'}", 15, 120, t -> t % 30 == 0 ? 9 : 1)
                .every15("ms{pod='x'}", 15, 120, t -> t % 30 == 0 ? 100 : 1000)
                .every15("rate{pod='y'}", 15, 120, t -> 5)
                .every15("ms{pod='y'}", 15, 120, t -> 10);

        Window window = story.windows(SampleSequence.config(
                        "window: 1m\nworkloads: {all: {throughput: rate, responseTime: {series: ms, scale: 0.001}}}"))
                .get(0);

        assertThat(window.workloads().get("all").responseTime()).isCloseTo(0.1, within(1e-12));
    }

    @Test
    void idleTimeIsPerSeries() {
        SampleSequence story = new SampleSequence()
                .every15("idle{cpu='0'}", 0, 120, t -> 0.5 * t)
                .every15("idle{cpu='1'}", 0, 120, t -> t);

        assertThat(resource(story, "{idle: idle}"))
                .extracting(ResourceReading::servers, ResourceReading::utilization)
                .containsExactly(2.0, 0.25);
    }

    @Test
    void serversFollowTheReplicasWithinAWindow() {
        SampleSequence story = new SampleSequence()
                .every15("cpu{pod='x'}", 0, 120, t -> t)
                .every15("cpu{pod='y'}", 105, 120, t -> t - 90);

        ResourceReading cpu = resource(story, "{busy: cpu, servers: {series: cpu, combine: count, scale: 2}}");

        assertThat(cpu.servers()).isEqualTo(3);
        assertThat(cpu.utilization()).isEqualTo(0.5);
    }

    @Test
    void aPathIsItsBytesAgainstItsBandwidth() {
        ResourceReading link =
                resource(new SampleSequence().every15("sent", 0, 120, t -> 25e6 * t), "{bytes: sent, bandwidth: 1e8}");

        assertThat(link.kind()).isEqualTo(Resource.Kind.PATH);
        assertThat(link.utilization()).isEqualTo(0.25);
    }

    @Test
    void aDeviceCarriesItsOperationsQueueDepthAndAccounting() {
        SampleSequence story = new SampleSequence()
                .every15("io", 0, 120, t -> 0.5 * t)
                .every15("reads", 0, 120, t -> 30 * t)
                .every15("writes", 0, 120, t -> 10 * t)
                .every15("weighted", 0, 120, t -> 3 * t)
                .every15("logical{uri='all'}", 0, 120, t -> 70 * t);

        ResourceReading disk = resource(
                story,
                "{busy: io, operations: [reads, writes], queueTime: weighted, usage: {workload: '{uri}', operations: logical}}");

        assertThat(disk.operations()).isEqualTo(40);
        assertThat(disk.queueDepth()).isEqualTo(3);
        assertThat(disk.usage()).containsExactly(Map.entry("all", new ResourceReading.Usage(null, 70.0)));
    }

    @Test
    void accountingAndSizesThatNameNoDeviceApplyToEach() {
        SampleSequence story = SampleSequence.steady(0, 120)
                .every15("io{disk='x'}", 0, 120, t -> t)
                .every15("ways", 0, 120, t -> 4)
                .every15("logical{uri='a'}", 0, 120, t -> 7 * t);

        Window window = story.windows(
                        SampleSequence.config(
                                SampleSequence.SHOP
                                        + "  'disk-{disk}': {busy: io, servers: ways, usage: {workload: '{uri}', operations: logical}}"))
                .get(0);

        assertThat(window.resources().get("disk-x").servers()).isEqualTo(4);
        assertThat(window.resources().get("disk-x").usage().get("a").operations())
                .isEqualTo(7);
    }

    @Test
    void aCallGraphNamesItsCallersAndProcessors() {
        SampleSequence story = SampleSequence.steady(0, 120)
                .every15("calls{client='a',server='db'}", 0, 120, t -> 20 * t)
                .every15("served{client='a',server='db'}", 0, 120, t -> t)
                .every15("used{job='db'}", 0, 120, t -> t);

        Window window = story.windows(SampleSequence.config("""
                workloads: {"{uri}": {completions: requests_count}, a: {objective: {p95: 1s}}}
                resources: {"{job}-cpu": {busy: used}, pool: {kind: pool, busy: used, covers: ["{job}-cpu"]}}
                services: {"{server}": {caller: "{client}", calls: calls, serverTime: served, processor: "{server}-cpu", threads: 8}}
                """)).get(0);

        assertThat(window.services())
                .containsExactly(Map.entry(
                        "db",
                        new ServiceReading("db-cpu", 8.0, Map.of("a", new ServiceReading.Calls(20.0, 0.05, null)))));
        assertThat(window.resources().get("pool").covers()).containsExactly("db-cpu");
        assertThat(window.workloads().get("a").objective()).isEqualTo(new Objective(null, 1.0, null));
    }

    @Test
    void aSelectorThatMatchesNothingNamesTheNearestSeries() {
        SampleSequence story = new SampleSequence()
                .every15("requests_count", 0, 120, t -> t)
                .every15("process_cpu_time_ns_total{job='db'}", 0, 120, t -> t)
                .every15("process_cpu_time_ns_total{job='web'}", 0, 120, t -> t);

        Window window = story.windows(SampleSequence.resource("{busy: 'process_cpu_time_total{job=\"web\"}'}"))
                .get(0);

        assertThat(window.missing())
                .containsExactly(
                        new Window.Missing(
                                "r",
                                "busy process_cpu_time_total{job=\"web\"} matched no series. Nearest: process_cpu_time_ns_total{job=\"web\"}"));
    }

    @Test
    void aSystemWithoutAnySeriesStillSaysWhy() {
        List<Window> windows =
                new SampleSequence().every15("request_count", 0, 120, t -> t).windows();

        assertThat(windows)
                .singleElement()
                .satisfies(
                        window -> assertThat(window.missing().get(0).reason()).endsWith("Nearest: request_count"));
    }

    @Test
    void aNameThatNeedsAMissingLabelSaysSo() {
        Window window = new SampleSequence()
                .every15("requests_count{route='a'}", 0, 120, t -> t)
                .windows()
                .get(0);

        assertThat(window.missing().get(0).reason()).isEqualTo("the series of requests_count have no label uri");
    }

    @Test
    void twoReadingsAnHourApartAreOneWindow() {
        SampleSequence story = new SampleSequence()
                .with(SampleSequence.sample("done", 0, 0))
                .with(SampleSequence.sample("done", 3600, 7200));

        assertThat(SampleSequence.throughputs(
                        story.windows(SampleSequence.config("workloads: {all: {completions: done}}")), "all"))
                .containsExactly(2.0);
    }
}
