package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.layered.TaskGraph;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The calls that one workload's request waits for, to any depth: how much it asks of each processor and task on
 * average, and how far chance in the number of calls spreads its response time.
 */
final class SynchronousCalls {
    private final Model model;
    private final TaskGraph graph;
    private final Map<String, Double> counts = new LinkedHashMap<>();
    private final Map<String, Demand> demands = new HashMap<>();
    private final Map<String, Demand> pauses = new HashMap<>();
    private final Map<String, Double> arrivals = new HashMap<>();
    private final Map<String, Moments> durations = new HashMap<>();
    private final Workload workload;
    private final WorkloadResult result;

    SynchronousCalls(Model model, Workload workload, WorkloadResult result) {
        this.model = model;
        this.workload = workload;
        this.result = result;
        graph = new TaskGraph(model.tasks());
        workload.calls().keySet().forEach(this::listAfterCallees);
        workload.calls().forEach(counts::put);
        List<String> callersFirst = new ArrayList<>(counts.keySet());
        Collections.reverse(callersFirst);
        callersFirst.forEach(this::count);
    }

    /** The turns on each processor, as visits of their mean length. */
    Map<String, Demand> demands() {
        return demands;
    }

    /** The plain delays at a task, in its phases or on the network. */
    Demand pausesAt(String task) {
        return pauses.getOrDefault(task, Demand.of(0));
    }

    double callsTo(String task) {
        return arrivals.getOrDefault(task, 0.0);
    }

    /**
     * Adds chance in the number of calls to a response time in units of its mean. More calls vary more: in proportion where
     * they meet the same queues, and less where they are independent. This takes the mean of the two.
     */
    Moments spread(Moments time) {
        if (workload.calls().isEmpty()) {
            return time;
        }
        Moments length = length();
        Moments alike = time.times(length);
        double variance = time.square() - 1;
        double square = length.square() + variance;
        double cube = length.cube() + 3 * length.square() * variance + time.cube() - 3 * variance - 1;
        return new Moments(1, (alike.square() + square) / 2, (alike.cube() + cube) / 2);
    }

    /** The response time over its mean, if every turn and every wait took just its mean time. */
    private Moments length() {
        Moments called = counted(workload.calls(), Moments.NONE);
        Moments whole = called.plus(Moments.constant(Math.max(0, result.responseTime() - called.mean())));
        return whole.times(Moments.constant(1 / whole.mean()));
    }

    private void listAfterCallees(String entry) {
        if (!counts.containsKey(entry)) {
            firstPhase(entry).calls().keySet().forEach(this::listAfterCallees);
            counts.put(entry, 0.0);
        }
    }

    private void count(String entry) {
        if (entry(entry).asynchronous()) {
            return;
        }
        double count = counts.getOrDefault(entry, 0.0);
        Task.Phase phase = firstPhase(entry);
        phase.calls().forEach((callee, each) -> counts.merge(callee, count * each, Double::sum));
        arrivals.merge(graph.taskOf(entry), count, Double::sum);
        for (double pause : new double[] {phase.delay(), task(entry).networkDelay()}) {
            if (count * pause > 0) {
                pauses.merge(graph.taskOf(entry), Demand.of(count, pause), SynchronousCalls::pooled);
            }
        }
        if (count * phase.demand() > 0) {
            double slice = phase.demand() / phase.slices();
            Demand turns = Demand.of(count * phase.slices(), slice).withVariance(phase.variability() * slice * slice);
            demands.merge(task(entry).processor(), turns, SynchronousCalls::pooled);
        }
    }

    private static Demand pooled(Demand some, Demand others) {
        double visits = some.visits() + others.visits();
        double variance = some.variability() * some.serviceTime() * some.seconds()
                + others.variability() * others.serviceTime() * others.seconds();
        return Demand.of(visits, (some.seconds() + others.seconds()) / visits).withVariance(variance / visits);
    }

    private Moments duration(String entry) {
        Moments known = entry(entry).asynchronous() ? Moments.NONE : durations.get(entry);
        if (known == null) {
            Task.Phase phase = firstPhase(entry);
            String name = graph.taskOf(entry);
            String processor = task(entry).processor();
            double asked = demands.getOrDefault(processor, Demand.of(0)).seconds()
                    + workload.work().secondsAt(processor);
            Moments slice = Moments.constant(
                    asked > 0 ? phase.demand() / phase.slices() * result.residenceAt(processor) / asked : 0);
            double wait = callsTo(name) > 0
                    ? Math.max(0, result.residenceAt(name) - pausesAt(name).seconds()) / callsTo(name)
                    : 0;
            known = (phase.geometricCalls() ? geometric(phase.calls(), slice) : counted(phase.calls(), slice))
                    .plus(slice)
                    .plus(Moments.constant(wait + phase.delay() + task(entry).networkDelay()));
            durations.put(entry, known);
        }
        return known;
    }

    private Moments counted(Map<String, Double> calls, Moments slice) {
        Moments sum = Moments.NONE;
        for (Map.Entry<String, Double> call : calls.entrySet()) {
            Moments each = duration(call.getKey()).plus(slice);
            double n = Math.floor(call.getValue());
            double chance = call.getValue() - n;
            double mean = each.mean();
            sum = sum.plus(new Moments(chance * mean, chance * each.square(), chance * each.cube()))
                    .plus(new Moments(
                            n * mean,
                            n * each.square() + n * (n - 1) * mean * mean,
                            n * each.cube() + n * (n - 1) * mean * (3 * each.square() + (n - 2) * mean * mean)));
        }
        return sum;
    }

    private Moments geometric(Map<String, Double> calls, Moments slice) {
        double mean = 0;
        double square = 0;
        double cube = 0;
        for (Map.Entry<String, Double> call : calls.entrySet()) {
            Moments each = duration(call.getKey()).plus(slice);
            mean += call.getValue() * each.mean();
            square += call.getValue() * each.square();
            cube += call.getValue() * each.cube();
        }
        return new Moments(mean, square + 2 * mean * mean, cube + 6 * mean * (square + mean * mean));
    }

    private Task task(String entry) {
        return Objects.requireNonNull(model.tasks().get(graph.taskOf(entry)));
    }

    private Task.Entry entry(String name) {
        return Objects.requireNonNull(task(name).entries().get(name));
    }

    /** What the caller waits for. */
    private Task.Phase firstPhase(String name) {
        return entry(name).asynchronous()
                ? Task.Phase.of(0, 0, Map.of())
                : entry(name).phases().get(0);
    }
}
