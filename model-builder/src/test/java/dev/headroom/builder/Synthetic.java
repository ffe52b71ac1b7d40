package dev.headroom.builder;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.simulation.SimulatedCounters;
import dev.headroom.queueing.simulation.Simulator;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Windows from a known model under a varying load. All truth comes from the seeded simulator, never from the analytic
 * solver that the builder itself calls.
 */
final class Synthetic {
    static final Instant START = Instant.parse("2026-03-02T00:00:00Z");

    /** At its own load the web tier is 40% busy, and fills at 2.5 times that. */
    static final Model SHOP = Model.EMPTY
            .with("web", Resource.of(Kind.QUEUE).withServers(2))
            .with("db", Resource.of(Kind.QUEUE).withBackground(0.05))
            .with("net", Resource.of(Kind.DELAY))
            .with(
                    "browse",
                    Workload.open(40)
                            .withDemand("web", 0.01)
                            .withDemand("db", 0.002)
                            .withDemand("net", 0.02))
            .with(
                    "search",
                    Workload.open(10)
                            .withDemand("web", 0.04)
                            .withDemand("db", 0.012)
                            .withDemand("net", 0.02));

    final Stage<Window, Assessment> stage = ModelBuilder.FACTORY.resume("shop", null);
    final List<Assessment> assessments = new ArrayList<>();

    double loadSwing = 0.45;
    double mixSwing = 0.3;
    Set<String> unmeasured = Set.of("net");
    Map<String, List<String>> covers = Map.of();
    UnaryOperator<Window> tamper = window -> window;

    private static final int WARM_UP_SECONDS = 5;
    private static final int TRUTH_SECONDS = 3000;

    private final Random random = new Random(7);
    private int minute;

    Assessment run(Model truth, int windows) {
        for (int i = 0; i < windows; i++) {
            assessments.addAll(stage.accept(next(truth)));
        }
        return assessments.get(assessments.size() - 1);
    }

    Window next(Model truth) {
        double load = 1 + loadSwing * Math.sin(minute * 2 * Math.PI / 23);
        Model now = truth.mapWorkloads((name, workload) -> workload.withIntensity(workload.intensity()
                .times(load * (1 + mixSwing * (2 * random.nextDouble() - 1)))));
        SimulatedCounters measured = simulate(now, 60, minute);
        Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
        measured.workloads().forEach((name, done) -> {
            Double users = now.workload(name).intensity() instanceof Intensity.Closed closed ? closed.users() : null;
            workloads.put(
                    name,
                    new WorkloadReading(
                            done.count() / 60.0,
                            responseTime(now, name, measured),
                            List.of(),
                            users,
                            null,
                            null,
                            null));
        });
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        truth.resources().forEach((name, resource) -> {
            if (!unmeasured.contains(name)) {
                double utilization = measured.resources().get(name).busySeconds() / 60 / resource.servers();
                resources.put(name, reading(resource, covers.getOrDefault(name, List.of()), Math.min(1, utilization)));
            }
        });
        return tamper.apply(window(minute++, workloads, resources));
    }

    static Window window(int minute, Map<String, WorkloadReading> workloads, Map<String, ResourceReading> resources) {
        Instant start = START.plusSeconds(60L * minute);
        return new Window(
                1,
                "shop",
                start,
                start.plusSeconds(60),
                workloads,
                resources,
                Map.of(),
                List.of(),
                Window.Faults.NONE,
                List.of(),
                List.of());
    }

    static Window with(Window window, String name, ResourceReading reading) {
        return window(minute(window), window.workloads(), Named.with(window.resources(), name, reading));
    }

    static Window with(Window window, String name, WorkloadReading reading) {
        return window(minute(window), Named.with(window.workloads(), name, reading), window.resources());
    }

    static int minute(Window window) {
        return (int) Duration.between(START, window.start()).toMinutes();
    }

    static Model withDemand(Model model, String workload, String resource, double seconds) {
        return model.with(workload, model.workload(workload).withDemand(resource, seconds));
    }

    static double capacity(Model model) {
        return Solver.analytically(model).capacity().throughput();
    }

    /** In requests per second, with the interval of whatever fills first. */
    static Estimate capacityOf(Assessment assessment) {
        Baseline baseline = assessment.baseline();
        return baseline.limits()
                .values()
                .iterator()
                .next()
                .times(Arrays.stream(baseline.model().arrivalRates()).sum());
    }

    static ResourceReading cpu(
            double servers,
            double utilization,
            boolean assumed,
            Double threadsPerCore,
            Map<String, ResourceReading.Replica> replicas) {
        return new ResourceReading(
                Kind.QUEUE,
                Resource.Scheduling.PROCESSOR_SHARING,
                List.of(),
                servers,
                utilization,
                null,
                null,
                null,
                Map.of(),
                assumed,
                threadsPerCore,
                replicas,
                null,
                null);
    }

    /** Runs windows in which neither the load nor the mix swings. */
    void steady(Runnable windows) {
        double load = loadSwing;
        double mix = mixSwing;
        loadSwing = 0;
        mixSwing = 0;
        windows.run();
        loadSwing = load;
        mixSwing = mix;
    }

    /** The learned model at the given model's traffic. */
    static Model asked(Assessment assessment, Model question) {
        return assessment
                .baseline()
                .model()
                .mapWorkloads((name, workload) ->
                        workload.withIntensity(question.workload(name).intensity()));
    }

    List<Assessment.Drift> drifts() {
        return assessments.stream()
                .flatMap(assessment -> assessment.drifts().stream())
                .toList();
    }

    /** Whether the status ever fell from validated. */
    boolean fell() {
        return assessments.stream()
                .dropWhile(assessment -> assessment.status() != Assessment.Status.VALIDATED)
                .anyMatch(assessment -> assessment.status() != Assessment.Status.VALIDATED);
    }

    private static ResourceReading reading(Resource resource, List<String> covers, double utilization) {
        return new ResourceReading(
                resource.kind(),
                resource.scheduling(),
                covers,
                resource.servers(),
                utilization,
                null,
                null,
                null,
                Map.of(),
                false,
                null,
                Map.of(),
                null,
                null);
    }

    /** Mean response times by workload, over a long run. */
    static Map<String, Double> trueResponseTimes(Model truth) {
        SimulatedCounters measured = simulate(truth, TRUTH_SECONDS, 0);
        Map<String, Double> times = new LinkedHashMap<>();
        truth.workloads().keySet().forEach(name -> times.put(name, responseTime(truth, name, measured)));
        return times;
    }

    /** The simulator knows no overhead, so demands are set to what they come to at this load. */
    private static SimulatedCounters simulate(Model truth, int seconds, int seed) {
        Model plain = truth.mapWorkloads((name, workload) -> workload.withWork(workload.work()
                .map((resource, demand) -> demand.withQueueing(1).withAwaited(1).times(inflation(truth, resource)))));
        for (String name : truth.resources().keySet()) {
            plain = plain.with(name, truth.resource(name).withOverhead(0));
        }
        Simulator simulator = Simulator.of(plain, seed);
        simulator.run(WARM_UP_SECONDS);
        return simulator.run(seconds);
    }

    /** From U = W (1 + overhead U), where W is the utilization without overhead. */
    private static double inflation(Model truth, String name) {
        Resource resource = truth.resource(name);
        if (resource.overhead() == 0) {
            return 1;
        }
        double work = truth.workloads().values().stream()
                        .mapToDouble(workload -> ((Intensity.Open) workload.intensity()).arrivalRate()
                                * workload.work().secondsAt(name))
                        .sum()
                / resource.servers();
        return 1 + resource.overhead() * Math.min(1, work / Math.max(1e-9, 1 - resource.overhead() * work));
    }

    /** Where the truth feels a part of the wait, or awaits a part of the work, that is taken of the simulated time. */
    private static double responseTime(Model truth, String name, SimulatedCounters measured) {
        SimulatedCounters.Requests done = measured.workloads().get(name);
        double whole = done.seconds() / Math.max(1, done.count());
        Map<String, Demand> demands = truth.workload(name).work().demands();
        Demand any = demands.values().stream().findFirst().orElse(Demand.of(0));
        double service = demands.values().stream().mapToDouble(Demand::seconds).sum();
        return any.awaited() * (service + any.queueing() * (whole - service));
    }
}
