package dev.headroom.builder;

import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Windows from a known model: its solution at a varying load, with seeded noise. */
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
        Performance solved = Solver.means(now);
        Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
        solved.workloads().forEach((name, result) -> {
            Double users = now.workload(name).intensity() instanceof Intensity.Closed closed ? closed.users() : null;
            double time = Math.min(result.responseTime(), 20) * noise(0.02);
            workloads.put(name, new WorkloadReading(result.throughput(), time, List.of(), users, null, null));
        });
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        truth.resources().forEach((name, resource) -> {
            if (!unmeasured.contains(name)) {
                double utilization = Math.min(1, solved.resource(name).utilization() * noise(0.015));
                resources.put(name, reading(resource, covers.getOrDefault(name, List.of()), utilization));
            }
        });
        return tamper.apply(window(minute++, workloads, resources));
    }

    static Window window(int minute, Map<String, WorkloadReading> workloads, Map<String, ResourceReading> resources) {
        Instant start = START.plusSeconds(60L * minute);
        return new Window(1, "shop", start, start.plusSeconds(60), workloads, resources, Map.of(), List.of());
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
                false);
    }

    private double noise(double deviation) {
        return 1 + deviation * random.nextGaussian();
    }
}
