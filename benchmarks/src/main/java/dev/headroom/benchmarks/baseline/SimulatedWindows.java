package dev.headroom.benchmarks.baseline;

import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.simulation.SimulatedCounters;
import dev.headroom.queueing.simulation.Simulator;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a system in the simulator under a wandering load, and reads its counters as windows. */
final class SimulatedWindows {
    private static final int SECONDS = 60;
    private static final double LOAD_SWING = 0.45;

    private RandomSystem system;
    private Simulator simulator;
    private final Map<String, Double> mixPeriods = new HashMap<>();
    private final double loadPeriod;
    private Instant now = Instant.EPOCH;

    SimulatedWindows(RandomSystem system, int seed) {
        this.system = system;
        SplittableRandom random = new SplittableRandom(~seed);
        loadPeriod = random.nextDouble(25, 90);
        system.truth().workloads().keySet().forEach(name -> mixPeriods.put(name, random.nextDouble(5, 40)));
        simulator = Simulator.of(mechanism(system.truth()), seed);
        simulator.run(SECONDS);
    }

    void release(Model truth) {
        system = system.with(truth);
    }

    /** For a change of resources, which a running simulation cannot take. */
    void restart(Model truth, int seed) {
        release(truth);
        simulator = Simulator.of(mechanism(truth), seed);
        simulator.run(SECONDS);
    }

    List<Assessment> replayInto(Stage<Window, Assessment> builder, int windows) {
        return Stream.generate(this::next)
                .limit(windows)
                .flatMap(window -> builder.accept(window).stream())
                .toList();
    }

    Window next() {
        double turn = 2 * Math.PI * now.getEpochSecond() / SECONDS;
        simulator.change(mechanism(system.truth().mapWorkloads((name, workload) -> {
            double share = 1 + system.mixSwing() * Math.sin(turn / mixPeriods.getOrDefault(name, 1.0));
            return workload.withIntensity(
                    workload.intensity().times(share * (1 + LOAD_SWING * Math.sin(turn / loadPeriod))));
        })));
        SimulatedCounters interval = simulator.run(SECONDS);
        Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
        interval.workloads()
                .forEach((name, done) -> workloads.put(
                        name,
                        WorkloadReading.open(
                                (double) done.count() / SECONDS, done.seconds() / Math.max(1, done.count()))));
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        system.truth().resources().forEach((name, resource) -> {
            double busy = Objects.requireNonNull(interval.resources().get(name)).busySeconds() / SECONDS;
            List<String> covers = system.covers().getOrDefault(name, List.of());
            resources.put(
                    name,
                    new ResourceReading(
                            resource.kind(),
                            resource.scheduling(),
                            covers,
                            resource.servers(),
                            busy / resource.servers(),
                            null,
                            null,
                            null,
                            Map.of(),
                            false,
                            null,
                            Map.of(),
                            null,
                            null));
        });
        resources.remove(RandomSystem.NETWORK);
        resources.remove(RandomSystem.HIDDEN);
        Instant start = now;
        now = now.plusSeconds(SECONDS);
        return new Window(
                Window.VERSION,
                "study",
                start,
                now,
                workloads,
                resources,
                services(interval),
                List.of(),
                Window.Faults.NONE,
                List.of(),
                List.of());
    }

    /** As a service graph from traces has them: by caller and callee, whatever the route. */
    private Map<String, ServiceReading> services(SimulatedCounters interval) {
        Map<String, ServiceReading> services = new LinkedHashMap<>();
        system.truth().tasks().forEach((name, task) -> {
            Map<String, ServiceReading.Calls> callers = new LinkedHashMap<>();
            interval.calls().stream()
                    .filter(calls -> task.entries().containsKey(calls.entry()) && calls.count() > 0)
                    .collect(Collectors.groupingBy(SimulatedCounters.Calls::caller, TreeMap::new, Collectors.toList()))
                    .forEach((caller, edge) -> {
                        double count = edge.stream()
                                .mapToLong(SimulatedCounters.Calls::count)
                                .sum();
                        callers.put(
                                caller,
                                new ServiceReading.Calls(
                                        count / SECONDS,
                                        edge.stream()
                                                        .mapToDouble(SimulatedCounters.Calls::serverSeconds)
                                                        .sum()
                                                / count,
                                        edge.stream()
                                                        .mapToDouble(SimulatedCounters.Calls::clientSeconds)
                                                        .sum()
                                                / count));
                    });
            services.put(name, new ServiceReading(task.processor(), task.threads(), callers));
        });
        return services;
    }

    /** The simulator knows no overhead, so the web tier's demands are set to what they come to at this load. */
    private static Model mechanism(Model model) {
        Resource web = model.resource("web");
        if (web.overhead() == 0) {
            return model;
        }
        double stretch =
                1 + web.overhead() * Solver.means(model).resource("web").utilization();
        Model plain = model.with("web", web.withOverhead(0))
                .mapWorkloads((name, workload) -> workload.withWork(workload.work()
                        .map((resource, demand) -> resource.equals("web") ? demand.times(stretch) : demand)));
        Task front = model.tasks().get("front");
        if (front == null) {
            return plain;
        }
        for (Map.Entry<String, Task.Entry> entry : front.entries().entrySet()) {
            Task.Phase phase = entry.getValue().phases().get(0);
            front = front.with(
                    entry.getKey(),
                    Task.Entry.of(Task.Phase.of(stretch * phase.demand(), phase.delay(), phase.calls())));
        }
        return plain.with("front", front);
    }
}
