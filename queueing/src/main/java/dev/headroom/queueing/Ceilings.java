package dev.headroom.queueing;

import dev.headroom.queueing.decomposition.Limits;
import dev.headroom.queueing.layered.Rendezvous;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.paths.Contention;
import dev.headroom.queueing.paths.SharedPaths;
import dev.headroom.queueing.solution.Capacity;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the resources and tasks of any kind of model fill. Throughputs are by workload, in the model's order. */
final class Ceilings {
    private final Model model;
    private final @Nullable Limits plain;
    /** The limits that took an iteration to find, by throughputs. */
    private final Map<List<Double>, List<Capacity.Limit>> found = new HashMap<>();

    Ceilings(Model model) {
        this.model = model;
        plain = model.tasks().isEmpty() && !SharedPaths.needed(model) ? new Limits(model) : null;
    }

    /** The limits in the order of filling, as multiples of the given throughputs. */
    List<Capacity.Limit> at(double[] throughputs) {
        if (plain != null) {
            return plain.at(throughputs);
        }
        return found.computeIfAbsent(
                Arrays.stream(throughputs).boxed().toList(),
                unused -> SharedPaths.needed(model)
                        ? new SharedPaths(model, Contention.REFINED)
                                .limits(throughputs, simpler -> new Ceilings(simpler).at(throughputs))
                        : Rendezvous.limits(model, throughputs));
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
