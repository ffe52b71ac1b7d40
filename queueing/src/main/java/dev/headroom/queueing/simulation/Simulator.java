package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A model in motion, event by event. The same model, seed and calls give the same history. It starts empty, and its
 * load may be changed between intervals. Not for use by several threads.
 */
public final class Simulator {
    private final SimulatedSystem system;
    private final Model original;
    private final Map<String, RequestGenerator> sources = new LinkedHashMap<>();

    private Simulator(Model model, long seed) {
        original = model;
        system = new SimulatedSystem(model, seed);
    }

    /** The model must be valid, and not {@link Model#calibrated}. The effects of its workloads are not simulated. */
    public static Simulator of(Model model, long seed) {
        Simulator simulator = new Simulator(model, seed);
        simulator.change(model);
        return simulator;
    }

    /**
     * Goes on with other workloads, demands or calls; requests under way finish as they began. The resources and the
     * tasks' threads must stay as they are.
     */
    public void change(Model model) {
        if (model.calibrated()) {
            throw new IllegalArgumentException("A calibrated model describes no mechanism to simulate.");
        }
        if (!model.resources().equals(original.resources()) || !threads(model).equals(threads(original))) {
            throw new IllegalArgumentException("Resources and threads cannot change while a simulation runs.");
        }
        sources.forEach((name, source) -> {
            if (!model.workloads().containsKey(name)) {
                source.setIntensity(new Intensity.Open(0));
            }
        });
        model.workloads().forEach((name, workload) -> {
            RequestStep work = RequestStepBuilder.of(system, model, name);
            RequestGenerator source =
                    sources.computeIfAbsent(name, unused -> new RequestGenerator(system.scheduler, work));
            source.setWork(work);
            source.setIntensity(workload.intensity());
        });
    }

    public void setArrivalRate(String workload, double perSecond) {
        source(workload).setIntensity(new Intensity.Open(perSecond));
    }

    /** Goes on for this many simulated seconds. */
    public SimulatedCounters run(double seconds) {
        return run(system.scheduler.now() + seconds, Long.MAX_VALUE);
    }

    /** Goes on for a fixed amount of computing, however much simulated time that is. */
    SimulatedCounters runSteps(long steps) {
        return run(Double.POSITIVE_INFINITY, steps);
    }

    SimulatedSystem system() {
        return system;
    }

    RequestGenerator source(String workload) {
        return Objects.requireNonNull(sources.get(workload), workload);
    }

    private SimulatedCounters run(double end, long steps) {
        double start = system.scheduler.now();
        system.scheduler.run(end, steps);
        Map<String, SimulatedCounters.Requests> workloads = new LinkedHashMap<>();
        sources.forEach((name, source) -> workloads.put(name, source.read()));
        Map<String, SimulatedCounters.Use> resources = new LinkedHashMap<>();
        system.occupancies.forEach((name, occupancy) -> resources.put(name, occupancy.read()));
        return new SimulatedCounters(
                system.scheduler.now() - start, Named.copy(workloads), Named.copy(resources), system.readCalls());
    }

    private static Map<String, Double> threads(Model model) {
        return model.tasks().entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, task -> task.getValue().threads()));
    }
}
