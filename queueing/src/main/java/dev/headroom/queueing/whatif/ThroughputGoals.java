package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * A closed workload that the scheduler keeps at a least throughput (Lazowska et al. 1984, section 11.4.2). One that
 * would fall short becomes an open workload at that rate, served first; if its users cannot reach the rate even when
 * served first, it gets what they can.
 */
final class ThroughputGoals {
    private ThroughputGoals() {}

    static Performance solve(Model model, Function<Model, Performance> inner) {
        Map<String, Effect.Goal> waiting = model.effects(Effect.Goal.class);
        int top = model.workloads().values().stream()
                .mapToInt(Workload::priority)
                .max()
                .orElse(0);
        Model plain = model.without(Effect.Goal.class);
        Performance solved = inner.apply(plain);
        for (Optional<String> behind = behind(waiting, solved); behind.isPresent(); behind = behind(waiting, solved)) {
            String name = behind.get();
            double goal = Objects.requireNonNull(waiting.remove(name)).throughput();
            Workload first = plain.workload(name).withPriority(Math.max(top, top + 1));
            plain = plain.with(name, first);
            solved = inner.apply(plain);
            if (solved.workload(name).throughput() > goal) {
                plain = plain.with(name, first.withIntensity(new Intensity.Open(goal)));
                solved = inner.apply(plain);
            }
        }
        for (String name : model.workloads().keySet()) {
            if (model.workload(name).intensity() instanceof Intensity.Closed closed
                    && plain.workload(name).intensity() instanceof Intensity.Open) {
                solved = heldBack(solved, name, closed);
            }
        }
        Map<String, Effect.Goal> goals = model.effects(Effect.Goal.class);
        return solved.after(behind(goals, solved).isPresent() ? "throughput goal missed" : "throughput goal", true);
    }

    private static Optional<String> behind(Map<String, Effect.Goal> goals, Performance solved) {
        return goals.entrySet().stream()
                .filter(goal -> solved.workload(goal.getKey()).throughput()
                        < goal.getValue().throughput())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** The workload's other users wait for their turn at its busiest resource. */
    private static Performance heldBack(Performance solved, String name, Intensity.Closed closed) {
        WorkloadResult served = solved.workload(name);
        double wait = closed.users() / served.throughput() - closed.thinkTime() - served.responseTime();
        Optional<String> busiest = served.residence().keySet().stream()
                .max(Comparator.comparingDouble(at -> solved.resource(at).utilization()));
        if (!Double.isFinite(wait) || busiest.isEmpty()) {
            return solved;
        }
        // An open stream waits longer than few users do, so the difference may be negative.
        double shrink = Math.min(1, 1 + wait / served.responseTime());
        Map<String, Double> residence = new LinkedHashMap<>(served.residence());
        residence.replaceAll((at, seconds) -> seconds * shrink + (at.equals(busiest.get()) ? Math.max(0, wait) : 0));
        Map<String, ResourceResult> resources = new LinkedHashMap<>(solved.resources());
        residence.forEach((at, seconds) -> {
            ResourceResult before = solved.resource(at);
            double queue = before.queueLength() + served.throughput() * (seconds - served.residenceAt(at));
            resources.put(at, new ResourceResult(before.utilization(), queue, before.shares()));
        });
        return solved.withResults(
                Named.with(solved.workloads(), name, WorkloadResult.of(served.throughput(), residence)), resources);
    }
}
