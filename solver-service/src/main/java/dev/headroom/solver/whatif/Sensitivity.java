package dev.headroom.solver.whatif;

import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.change.ModelModifications;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import dev.headroom.solver.text.TextTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What happens to the answer when one input is a tenth larger (Lazowska et al. 1984, section 2.5).
 *
 * @param capacity the relative change in the load factor
 * @param responseTime the relative change in the mean over all requests; null where either side is saturated
 * @param doubt half the input's 90% interval, relative to its value, where a live baseline gives one
 */
record Sensitivity(
        String input,
        double capacity,
        @Nullable Double responseTime,
        @Nullable Double doubt) {
    private static final double NUDGE = 1.1;
    private static final int DEMANDS_TRIED = 60;
    private static final int SHOWN = 12;
    private static final double NEGLIGIBLE = 0.001;

    private record Input(
            String name, double weight, @Nullable Double doubt, Supplier<Model> nudged) {}

    /** The inputs that matter, the weightiest first. */
    static List<Sensitivity> of(Model model, WhatIfBasis basis) {
        Performance means = Solver.means(model);
        double capacity = Solver.capacity(model, means).loadFactor();
        double time = WorkloadIntensities.meanResponseTime(means);
        List<Sensitivity> all = new ArrayList<>();
        for (Input input : inputs(model, means, basis)) {
            WhatIfAnswer.stopIfCancelled();
            Model nudged = input.nudged().get();
            Performance moved = Solver.means(nudged);
            Double change = Rounding.orNull(Solver.capacity(nudged, moved).loadFactor() / capacity - 1);
            all.add(new Sensitivity(
                    input.name(),
                    change == null || Math.abs(change) < NEGLIGIBLE / 100 ? 0 : change,
                    Double.isFinite(time)
                            ? Rounding.orNull(WorkloadIntensities.meanResponseTime(moved) / time - 1)
                            : null,
                    input.doubt()));
        }
        return all.stream()
                .filter(one -> one.weight() >= NEGLIGIBLE)
                .sorted(Comparator.comparingDouble(one -> -one.weight()))
                .limit(SHOWN)
                .toList();
    }

    private double weight() {
        return Math.abs(capacity) + Math.abs(Objects.requireNonNullElse(responseTime, 0.0));
    }

    private static List<Input> inputs(Model model, Performance means, WhatIfBasis basis) {
        List<Input> demands = new ArrayList<>();
        List<Input> others = new ArrayList<>();
        model.workloads().forEach((name, workload) -> {
            others.add(new Input(
                    name + " load",
                    0,
                    null,
                    () -> model.with(
                            name, workload.withIntensity(workload.intensity().times(NUDGE)))));
            model.resources().forEach((at, resource) -> {
                double use = means.workload(name).throughput() * workload.work().secondsAt(at);
                Estimate learned = basis.demand(name, at);
                if (use > 0) {
                    demands.add(new Input(
                            name + " demand at " + at,
                            use / Math.sqrt(resource.servers()),
                            learned == null ? null : Rounding.orNull(WhatIfBasis.halfWidth(learned) / learned.value()),
                            () -> model.with(
                                    name,
                                    workload.withWork(
                                            workload.work().map((r, d) -> r.equals(at) ? d.times(NUDGE) : d)))));
                }
            });
        });
        model.resources().forEach((name, resource) -> {
            if (resource.background() > 0 && resource.background() * NUDGE < 1) {
                others.add(new Input(
                        name + " background",
                        0,
                        null,
                        () -> model.with(name, resource.withBackground(resource.background() * NUDGE))));
            }
        });
        model.tasks()
                .forEach((name, task) -> others.add(new Input(
                        name + " demands", 0, null, () -> model.with(name, ModelModifications.heavier(task, NUDGE)))));
        demands.sort(Comparator.comparingDouble(input -> -input.weight()));
        return Stream.concat(demands.stream().limit(DEMANDS_TRIED), others.stream())
                .toList();
    }

    static TextTable table(List<Sensitivity> all) {
        TextTable table = new TextTable("a tenth more of", "headroom", "response time");
        all.forEach(one -> table.row(one.input(), signed(one.capacity()), signed(one.responseTime())));
        return table;
    }

    private static String signed(@Nullable Double change) {
        return change == null ? "unbounded" : String.format(Locale.ROOT, "%+.1f%%", change * 100);
    }
}
