package dev.headroom.queueing.whatif;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Takes a model's effects away one kind at a time, each by its own transformation, down to a model without any. */
public final class EffectSolver {
    private static final int MOST_SOLUTIONS = 10_000;

    private EffectSolver() {}

    public static boolean any(Model model) {
        for (Workload workload : model.workloads().values()) {
            if (!workload.effects().isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** The model of each period of a load that varies. */
    public static List<Model> periods(Model model) {
        return VaryingLoad.periods(model).stream()
                .map(VaryingLoad.Period::model)
                .toList();
    }

    /** Roughly how many plain models one solution takes. */
    public static double solutions(Model model) {
        double count = VaryingLoad.periods(model).size()
                * (1 + 2.0 * model.effects(Effect.Goal.class).size());
        for (Effect.Window window : model.effects(Effect.Window.class).values()) {
            count *= 2 * window.size();
        }
        return count
                * Math.pow(20, (double) Stream.of(Effect.Retries.class, Effect.Swapping.class, Effect.Paging.class)
                        .filter(kind -> has(model, kind))
                        .count());
    }

    public static Performance solve(Model model, Function<Model, Performance> plain) {
        if (!any(model)) {
            return plain.apply(model);
        }
        if (solutions(model) > MOST_SOLUTIONS) {
            throw new BadInputException("This model's what-ifs multiply to more than " + MOST_SOLUTIONS
                    + " solutions. Use fewer periods, a smaller window or fewer kinds at once.");
        }
        Function<Model, Performance> inner = simpler -> solve(simpler, plain);
        if (has(model, Effect.Profile.class)) {
            return VaryingLoad.solve(model, inner);
        }
        if (has(model, Effect.Goal.class)) {
            return ThroughputGoals.solve(model, inner);
        }
        if (has(model, Effect.Window.class)) {
            return FlowControl.solve(model, inner);
        }
        if (has(model, Effect.Retries.class)) {
            return new TransactionConflicts(model).solve(inner);
        }
        return has(model, Effect.Swapping.class)
                ? new SwappingOverhead(model).solve(inner)
                : new PageFaults(model).solve(inner);
    }

    private static boolean has(Model model, Class<? extends Effect> kind) {
        return !model.effects(kind).isEmpty();
    }
}
