package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.preemption.StallWait;
import dev.headroom.queueing.preemption.UrgentLoad;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What the analysis adds to the published shadow servers of one queue: the rates that urgent work leaves of several
 * servers, and a delay for its bursts. It has two parameters for each workload, after the throughputs. They are the delay
 * per second of demand, and the reciprocal of the number of urgent users.
 */
final class ShadowRefinement {
    static final int PARAMETERS_PER_WORKLOAD = 2;

    private final Model model;
    private final String queue;
    private final List<String> names;
    private final int first;
    /** The priorities that have a shadow, and another priority above them. */
    private final int[] preempted;

    /** The queue is the one with the given index among those that have shadows for the given priorities. */
    ShadowRefinement(Model model, String queue, int index, int[] levels) {
        this.model = model;
        this.queue = queue;
        names = List.copyOf(model.workloads().keySet());
        first = names.size() * (1 + PARAMETERS_PER_WORKLOAD * index);
        int highest = model.workloads().values().stream()
                .filter(this::visits)
                .mapToInt(Workload::priority)
                .max()
                .orElseThrow();
        preempted = Arrays.stream(levels)
                .filter(level -> level < highest && UrgentLoad.canStall(model.resource(queue)))
                .toArray();
    }

    private boolean visits(Workload workload) {
        return workload.work().secondsAt(queue) > 0;
    }

    double delayPerDemand(String workload, double[] parameters) {
        return parameters[first + names.indexOf(workload)];
    }

    /**
     * Background load shares several servers equally with the requests there, whereas urgent work takes whole ones. So the
     * shadow of several plain servers is a station with the rates that are left on average.
     */
    Optional<Resource> shadow(int level, double[] parameters) {
        Resource resource = model.resource(queue);
        boolean plain = resource.servers() > 1 && resource.speedup().isEmpty() && !resource.calibrated();
        if (!plain || Arrays.stream(preempted).noneMatch(other -> other == level)) {
            return Optional.empty();
        }
        double[] rates = new UrgentWorkloads(1, 1 / parameters[placeOfUsers(level)])
                .at(model, queue, level, parameters)
                .meanRatesLeft();
        return Optional.of(resource.withServers(1)
                .withBackground(0)
                .withSpeedup(Arrays.stream(rates).boxed().toList()));
    }

    private int placeOfUsers(int level) {
        int c = 0;
        while (model.workload(names.get(c)).priority() != level) {
            c++;
        }
        return first + names.size() + c;
    }

    /** Fills in the parameters that a solution implies. */
    void update(Performance solved, double[] next) {
        for (int level : preempted) {
            next[placeOfUsers(level)] =
                    1 / UrgentWorkloads.above(model, queue, level, solved).users();
        }
        stallWaits(solved)
                .forEach((name, wait) -> next[first + names.indexOf(name)] =
                        wait.mean() / model.workload(name).work().secondsAt(queue));
    }

    /** By workload that urgent work holds up. */
    Map<String, StallWait> stallWaits(Performance solved) {
        Map<String, StallWait> waits = new LinkedHashMap<>();
        classes(solved)
                .forEach(workloads ->
                        workloads.stallWaits().forEach((name, wait) -> waits.merge(name, wait, StallWait::plus)));
        return waits;
    }

    /** The solution with the part of each delay that is spent in a pool, or in waiting for it, shown at that pool. */
    Performance withStalledPools(Performance solved, double[] parameters) {
        Performance shown = solved;
        for (PreemptedWorkloads workloads : classes(solved)) {
            shown = workloads.withStalledPool(
                    shown,
                    name -> delayPerDemand(name, parameters)
                            * model.workload(name).work().secondsAt(queue));
        }
        return shown;
    }

    /** Those whose times are unbounded are left out, and so is a class with no traffic. */
    private List<PreemptedWorkloads> classes(Performance solved) {
        List<PreemptedWorkloads> classes = new ArrayList<>();
        for (int level : preempted) {
            UrgentLoad urgent =
                    UrgentWorkloads.above(model, queue, level, solved).at(model, queue, level, solved.throughputs());
            Map<Boolean, List<String>> byKind = names.stream()
                    .filter(name -> model.workload(name).priority() == level && visits(model.workload(name)))
                    .filter(name -> Double.isFinite(solved.workload(name).responseTime()))
                    .collect(Collectors.partitioningBy(
                            name -> model.workload(name).intensity() instanceof Intensity.Open));
            byKind.values().stream()
                    .filter(members -> members.stream()
                            .anyMatch(name -> solved.workload(name).throughput() > 0))
                    .forEach(members -> classes.add(new PreemptedWorkloads(model, solved, queue, members, urgent)));
        }
        return classes;
    }
}
