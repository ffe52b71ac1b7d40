package dev.headroom.queueing;

import dev.headroom.queueing.decomposition.ResourceLimits;
import dev.headroom.queueing.layered.LayeredWaits;
import dev.headroom.queueing.layered.RendezvousSolver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.paths.PathContention;
import dev.headroom.queueing.paths.SharedPaths;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where the resources and tasks of any kind of model fill. Throughputs are by workload, in the model's order. */
final class CapacityLimits {
    private final Model model;
    private final LayeredWaits waits;
    private final @Nullable ResourceLimits plain;
    /** The limits that took an iteration to find, by throughputs. */
    private final Map<List<Double>, List<Capacity.Limit>> found = new HashMap<>();

    CapacityLimits(Model model) {
        this(model, LayeredWaits.REFINED);
    }

    CapacityLimits(Model model, LayeredWaits waits) {
        this.waits = waits;
        this.model = model;
        plain = model.tasks().isEmpty() && !SharedPaths.needed(model) ? new ResourceLimits(model) : null;
    }

    /**
     * How far the throughputs can grow together.
     *
     * @param solved the results of at least the closed workloads
     */
    Capacity capacity(Map<String, WorkloadResult> solved) {
        double[] offered = model.open()
                ? model.arrivalRates()
                : model.workloads().entrySet().stream()
                        .mapToDouble(workload -> workload.getValue().intensity() instanceof Intensity.Open open
                                ? open.arrivalRate()
                                : Objects.requireNonNull(solved.get(workload.getKey()))
                                        .throughput())
                        .toArray();
        List<Capacity.Limit> limits = at(offered);
        if (!model.open() && solved.values().stream().allMatch(result -> Double.isFinite(result.responseTime()))) {
            // What closed workloads already pass is within capacity, whatever an approximation of the limit says.
            limits = limits.stream()
                    .map(limit ->
                            new Capacity.Limit(limit.resource(), Math.max(1, limit.loadFactor()), limit.waitsOn()))
                    .toList();
        }
        if (limits.isEmpty()) {
            return new Capacity(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, limits);
        }
        double factor = limits.get(0).loadFactor();
        double total = 0;
        for (double throughput : offered) {
            total += throughput;
        }
        return new Capacity(factor * total, factor, limits);
    }

    /** The limits in the order of filling, as multiples of the given throughputs. */
    List<Capacity.Limit> at(double[] throughputs) {
        if (plain != null) {
            return plain.at(throughputs);
        }
        return found.computeIfAbsent(
                Arrays.stream(throughputs).boxed().toList(),
                unused -> SharedPaths.needed(model)
                        ? new SharedPaths(model, PathContention.REFINED)
                                .limits(throughputs, simpler -> new CapacityLimits(simpler, waits).at(throughputs))
                        : new RendezvousSolver(waits).limits(model, throughputs));
    }

    /** What these arrival rates alone would overload. */
    List<String> overloaded(double[] arrivalRates) {
        if (plain != null) {
            return plain.overloaded(arrivalRates);
        }
        return at(arrivalRates).stream()
                .filter(limit -> limit.loadFactor() <= 1 + 1e-9 && limit.waitsOn() == null)
                .map(Capacity.Limit::resource)
                .toList();
    }

    /** Whether a workload's requests load a resource or task. */
    boolean reaches(int workload, String name) {
        if (plain != null) {
            return uses(List.copyOf(model.workloads().values()).get(workload).work(), name);
        }
        double[] alone = new double[model.workloads().size()];
        alone[workload] = 1;
        return at(alone).stream().anyMatch(limit -> limit.resource().equals(name));
    }

    private static boolean uses(Work work, String resource) {
        return work.secondsAt(resource) > 0
                || work.holding().containsKey(resource)
                || work.holding().values().stream().anyMatch(inner -> uses(inner, resource));
    }
}
