package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class BadMetricsTest {
    private final Synthetic system = new Synthetic();

    @Test
    void aPercentageReadAsAShareIsNamed() {
        system.tamper = w -> Synthetic.with(
                w, "db", ResourceReading.queue(1, 100 * w.resources().get("db").utilization()));
        assertRefused("db reads", "percentage");
    }

    @Test
    void millisecondsReadAsSecondsBreakLittlesLaw() {
        system.tamper = w -> {
            WorkloadReading open = w.workloads().get("browse");
            double users = open.throughput() * (open.responseTime() + 0.01);
            return Synthetic.with(
                    w,
                    "browse",
                    new WorkloadReading(
                            open.throughput(), 1000 * open.responseTime(), List.of(), users, 0.01, null, null));
        };
        assertRefused("browse", "milliseconds");
    }

    @Test
    void responseTimesLongerThanManyWindowsAreDoubted() {
        system.tamper = w -> {
            WorkloadReading open = w.workloads().get("search");
            return Synthetic.with(w, "search", WorkloadReading.open(open.throughput(), 4000 * open.responseTime()));
        };
        assertRefused("Requests of search", "milliseconds");
    }

    @Test
    void millisecondsUnderANameThatSaysSecondsAreSuspected() {
        system.tamper = w -> {
            Map<String, WorkloadReading> slow = new LinkedHashMap<>(w.workloads());
            slow.replaceAll((name, open) -> WorkloadReading.open(open.throughput(), 1000 * open.responseTime()));
            return Synthetic.window(Synthetic.minute(w), slow, w.resources());
        };

        assertThat(system.run(SHOP, 60).reasons()).anyMatch(reason -> reason.contains("in milliseconds"));
    }

    @Test
    void countersThatKeepFallingAreSeveralWorkers() {
        system.tamper = w -> new Window(
                1,
                "shop",
                w.start(),
                w.end(),
                w.workloads(),
                w.resources(),
                Map.of(),
                List.of(),
                new Window.Faults(0, Synthetic.minute(w) % 3 == 0),
                List.of(),
                List.of());

        assertRefused("Several worker processes", "multiprocess");
    }

    @Test
    void sampledTracesBreakFlowBalance() {
        system.tamper = w -> {
            double total = w.workloads().values().stream()
                    .mapToDouble(WorkloadReading::throughput)
                    .sum();
            ServiceReading front =
                    new ServiceReading(null, null, Map.of("user", new ServiceReading.Calls(total / 10, 0.01, null)));
            return new Window(
                    1,
                    "shop",
                    w.start(),
                    w.end(),
                    w.workloads(),
                    w.resources(),
                    Map.of("front", front),
                    List.of(),
                    Window.Faults.NONE,
                    List.of(),
                    List.of());
        };
        assertRefused("Only 10%", "flow balance");
    }

    @Test
    void aResourceWithoutDataKeepsTheBaselineProvisional() {
        system.tamper = w -> Synthetic.with(w, "cache", ResourceReading.queue(1, null));
        assertRefused("cache", "lack of data");
    }

    @Test
    void useThatIgnoresTheRequestsIsNeverValidated() {
        Random random = new Random(1);
        system.tamper = w -> Synthetic.window(
                Synthetic.minute(w),
                Map.of(
                        "browse",
                        WorkloadReading.open(w.workloads().get("browse").throughput(), null)),
                Map.of("web", ResourceReading.queue(2, 0.3 + 0.02 * random.nextGaussian())));
        assertRefused("web", "barely follows the requests");
    }

    @Test
    void gapsAndZeroReadingsAreNotTakenForIdleness() {
        system.tamper = w -> switch (Synthetic.minute(w) % 12) {
            case 3 -> Synthetic.with(w, "web", ResourceReading.queue(2, 0.0));
            case 5 -> Synthetic.with(w, "web", ResourceReading.queue(2, null));
            case 7 -> Synthetic.with(w, "browse", WorkloadReading.open(null, null));
            default -> w;
        };
        Assessment learned = system.run(SHOP, 120);
        assertThat(learned.status()).isEqualTo(Status.VALIDATED);
        assertThat(Synthetic.capacity(Synthetic.asked(learned, SHOP))).isCloseTo(125, withinPercentage(3));
    }

    @Test
    void anyWindowsAtAllGiveARecordThatReadsBack() {
        Double[] odd = {null, 0.0, 0.0, 1e-12, 1.0, 1.0, 7.5, 1e9, -1.0, Double.NaN, Double.POSITIVE_INFINITY};
        for (int seed = 0; seed < 36; seed++) {
            Random random = new Random(seed);
            double oddness = random.nextDouble() * random.nextDouble();
            Supplier<Double> any = () -> random.nextDouble() < oddness
                    ? odd[random.nextInt(odd.length)]
                    : Double.valueOf(random.nextDouble());
            List<String> names = List.of("delay", "unobserved", "a", "other").subList(0, 1 + seed % 4);
            List<Kind> kinds =
                    names.stream().map(name -> Kind.values()[random.nextInt(5)]).toList();
            Stage<Window, Assessment> stage = ModelBuilder.FACTORY.resume("shop", null);
            for (int minute = 0; minute < 24; minute++) {
                Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
                Map<String, ResourceReading> resources = new LinkedHashMap<>();
                Map<String, ServiceReading> services = new LinkedHashMap<>();
                for (String name : names) {
                    workloads.put(
                            name,
                            new WorkloadReading(
                                    any.get(),
                                    any.get(),
                                    List.of(),
                                    seed % 3 == 0 ? any.get() : null,
                                    any.get(),
                                    null,
                                    null));
                    resources.put(
                            name,
                            new ResourceReading(
                                    kinds.get(resources.size()),
                                    Resource.Scheduling.FCFS,
                                    seed % 2 == 0 ? names : List.of("a"),
                                    seed % 7 == 0 ? any.get() : Double.valueOf(1),
                                    any.get(),
                                    null,
                                    any.get(),
                                    any.get(),
                                    seed % 11 == 0
                                            ? Map.of(name, new ResourceReading.Usage(any.get(), any.get()))
                                            : Map.of(),
                                    false,
                                    null,
                                    Map.of(),
                                    null,
                                    null));
                    if (seed % 5 == 0 && seed % 3 != 0) {
                        ServiceReading.Calls calls = new ServiceReading.Calls(any.get(), any.get(), any.get());
                        services.put(
                                name,
                                new ServiceReading(
                                        name, 4.0, new TreeMap<>(Map.of("user", calls, "a", calls, "delay", calls))));
                    }
                }
                Window plain = Synthetic.window(minute, workloads, resources);
                Baseline baseline = stage.accept(new Window(
                                1,
                                "shop",
                                plain.start(),
                                plain.end(),
                                workloads,
                                resources,
                                services,
                                List.of(),
                                Window.Faults.NONE,
                                List.of(),
                                List.of()))
                        .get(0)
                        .baseline();
                if (baseline != null) {
                    byte[] json = Json.write(baseline);
                    assertThat(new String(json, StandardCharsets.UTF_8))
                            .as("seed %d", seed)
                            .doesNotContain("NaN", "Infinity");
                    assertThat(Json.read(json, Baseline.class).revision()).isPositive();
                }
            }
        }
    }

    private void assertRefused(String... words) {
        Assessment learned = system.run(SHOP, 60);
        assertThat(learned.status()).isEqualTo(Status.PROVISIONAL);
        assertThat(learned.reasons()).anySatisfy(reason -> assertThat(reason).contains(words));
    }

    @Test
    void theUnitThatIsSuggestedFitsTheSizeOfTheError() {
        system.tamper = w -> {
            Map<String, WorkloadReading> slow = new LinkedHashMap<>(w.workloads());
            slow.replaceAll((name, open) -> WorkloadReading.open(open.throughput(), 1e6 * open.responseTime()));
            return Synthetic.window(Synthetic.minute(w), slow, w.resources());
        };

        assertRefused("in microseconds", "1e-6");
    }

    @Test
    void aBusierResourceThatRequestsDoNotUseLeavesTheBaselineValidated() {
        Random random = new Random(1);
        system.tamper = w -> Synthetic.with(w, "mailer", ResourceReading.queue(1, 0.65 + 0.02 * random.nextGaussian()));

        Assessment learned = system.run(SHOP, 60);

        assertThat(learned.status()).isEqualTo(Status.VALIDATED);
        assertThat(Synthetic.capacity(Synthetic.asked(learned, SHOP))).isCloseTo(125, withinPercentage(3));
    }

    @Test
    void theThreadThatAnswersTheScrapeIsNotHeldByRequests() {
        Random random = new Random(2);
        Model light = SHOP.atLoad(0.2).with("threads", Resource.of(Kind.POOL).withServers(200));
        system.covers = Map.of("threads", List.of("web"));
        system.tamper = w -> {
            double inProgress = w.workloads().values().stream()
                    .mapToDouble(each -> each.throughput() * each.responseTime())
                    .sum();
            double sampled = 1 + inProgress * 3 * Math.pow(random.nextDouble(), 2);
            return Synthetic.with(
                    w,
                    "threads",
                    new ResourceReading(
                            Kind.POOL,
                            Resource.Scheduling.FCFS,
                            List.of("web"),
                            200.0,
                            sampled / 200,
                            null,
                            null,
                            null,
                            Map.of(),
                            false,
                            null,
                            Map.of(),
                            null,
                            null));
        };

        Assessment learned = system.run(light, 30);

        assertThat(learned.baseline().demands().get("browse").get("threads").value())
                .isCloseTo(0.032, withinPercentage(25));
    }
}
