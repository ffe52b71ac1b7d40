package dev.headroom.solver.plan;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.curve.Bound;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fewest servers that meet a goal: a plan's additions and removals together, found quickly for an autoscaler. */
public final class Sizing {
    private Sizing() {}

    /**
     * By resource or task. An autoscaler must not chase what servers cannot cure: objectives that no count meets are
     * left out, and while something that cannot be bought is too busy, counts only rise with their own load.
     */
    public static Map<String, Double> requiredServers(Model model, List<Bound> bounds) {
        List<Knob> knobs = Knob.of(model, Map.of());
        CheapestSearch search = new CheapestSearch(
                model, new Goal(bounds, Goal.PRUDENT_UTILIZATION).keepingThroughputOf(model), knobs, 0);
        int[] generous = search.generous();
        Map<String, Double> required = new LinkedHashMap<>();
        if (search.meets(generous)) {
            int[] settings =
                    search.cheapest(knobs.stream().mapToInt(Knob::lowest).toArray(), generous);
            for (int i = 0; i < settings.length; i++) {
                required.put(knobs.get(i).name(), knobs.get(i).count(settings[i]));
            }
            return required;
        }
        Model unhindered = search.at(generous);
        Performance means = Solver.means(unhindered);
        List<Bound> attainable = bounds.stream()
                .filter(b -> b.actual(unhindered, means) <= b.seconds())
                .toList();
        if (attainable.size() < bounds.size()) {
            return requiredServers(model, attainable);
        }
        for (int i = 0; i < generous.length; i++) {
            Knob knob = knobs.get(i);
            double busy = knob.count(generous[i])
                    * means.resource(knob.name()).shares().values().stream()
                            .mapToDouble(d -> d)
                            .sum();
            boolean grows = knob.unit() == Knob.Unit.SERVERS;
            required.put(knob.name(), knob.count(grows ? knob.reaching(busy / Goal.PRUDENT_UTILIZATION) : 0));
        }
        return required;
    }
}
