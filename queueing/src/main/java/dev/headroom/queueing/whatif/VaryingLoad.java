package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Load that varies over a cycle, as a model for each period in which no workload's load changes (Lazowska et al. 1984, section 9.2). */
final class VaryingLoad {
    private static final double SAME_MOMENT = 1e-9;

    private VaryingLoad() {}

    /** A model without profiles, and the share of the cycle for which it holds. */
    record Period(double share, Model model) {}

    static List<Period> periods(Model model) {
        TreeSet<Double> ends = new TreeSet<>(List.of(1.0));
        model.effects(Effect.Profile.class)
                .values()
                .forEach(profile -> ends.addAll(loadsByEnd(profile).keySet()));
        Map<Model, Double> shares = new LinkedHashMap<>();
        double start = 0;
        for (double end : ends) {
            if (end - start > SAME_MOMENT) {
                shares.merge(at(model, (start + end) / 2), end - start, Double::sum);
                start = end;
            }
        }
        return shares.entrySet().stream()
                .map(period -> new Period(period.getValue(), period.getKey()))
                .toList();
    }

    static Performance solve(Model model, Function<Model, Performance> inner) {
        StateMixture mixture = new StateMixture();
        periods(model).forEach(period -> mixture.add(period.share(), period.model(), inner.apply(period.model())));
        return mixture.performance("varying load");
    }

    private static Model at(Model model, double moment) {
        return model.mapWorkloads((name, workload) -> {
            double load = workload.effect(Effect.Profile.class)
                    .map(profile -> loadsByEnd(profile).ceilingEntry(moment).getValue())
                    .orElse(1.0);
            return workload.without(Effect.Profile.class)
                    .withIntensity(workload.intensity().times(load));
        });
    }

    private static NavigableMap<Double, Double> loadsByEnd(Effect.Profile profile) {
        double cycle =
                profile.periods().stream().mapToDouble(Effect.Period::duration).sum();
        TreeMap<Double, Double> loads = new TreeMap<>();
        double elapsed = 0;
        for (Effect.Period period : profile.periods()) {
            elapsed += period.duration();
            loads.putIfAbsent(elapsed / cycle, period.load());
        }
        return loads;
    }
}
