package dev.headroom.solver.plan;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.curve.ResponseTimeBound;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fewest servers that meet a goal: a plan's additions and removals together, found quickly for an autoscaler. */
public final class AutoscalerSizing {
    private AutoscalerSizing() {}

    /**
     * By resource or task. An autoscaler must not chase what servers cannot cure: objectives that no count meets are
     * left out, and while something that cannot be bought is too busy, counts only rise with their own load.
     */
    public static Map<String, Double> requiredServers(Model model, List<ResponseTimeBound> bounds) {
        List<ScalableCount> scalables = ScalableCount.of(model, Map.of());
        CheapestSearch search = new CheapestSearch(
                model, new PlanGoal(bounds, PlanGoal.PRUDENT_UTILIZATION).keepingThroughputOf(model), scalables, 0);
        int[] generous = search.generous();
        Map<String, Double> required = new LinkedHashMap<>();
        if (search.meets(generous)) {
            int[] settings = search.cheapest(
                    scalables.stream().mapToInt(ScalableCount::lowest).toArray(), generous);
            for (int i = 0; i < settings.length; i++) {
                required.put(scalables.get(i).name(), scalables.get(i).count(settings[i]));
            }
            return required;
        }
        Model unhindered = search.at(generous);
        Performance means = Solver.means(unhindered);
        List<ResponseTimeBound> attainable = bounds.stream()
                .filter(b -> b.actual(unhindered, means) <= b.seconds())
                .toList();
        if (attainable.size() < bounds.size()) {
            return requiredServers(model, attainable);
        }
        for (int i = 0; i < generous.length; i++) {
            ScalableCount scalable = scalables.get(i);
            double busy = scalable.count(generous[i])
                    * means.resource(scalable.name()).shares().values().stream()
                            .mapToDouble(d -> d)
                            .sum();
            boolean grows = scalable.unit() == ScalableCount.Unit.SERVERS;
            required.put(
                    scalable.name(),
                    scalable.count(grows ? scalable.reaching(busy / PlanGoal.PRUDENT_UTILIZATION) : 0));
        }
        return required;
    }
}
