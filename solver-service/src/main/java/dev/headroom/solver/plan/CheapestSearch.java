package dev.headroom.solver.plan;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the cheapest settings of some knobs that meet a goal.
 *
 * <p>Each knob's least setting is found with the others at their most. Marginal analysis (Fox 1966) climbs from there
 * to a first plan, and branch and bound improves on it. The answer always meets the goal. It is the cheapest if the
 * search ends within its budget and more servers never slow a workload.
 */
final class CheapestSearch {
    private static final double CHEAPER = 1e-9;
    private static final double MOST_SERVERS = 100_000;
    private static final double IDLE = 0.25;

    private final Model model;
    private final Goal goal;
    private final List<Knob> knobs;
    private int budget;
    private int[] best = {};

    /** @param budget solves that may be spent on improving first plans */
    CheapestSearch(Model model, Goal goal, List<Knob> knobs, int budget) {
        this.model = model;
        this.goal = goal;
        this.knobs = knobs;
        this.budget = budget;
    }

    boolean complete() {
        return budget >= 0;
    }

    boolean meets(int[] settings) {
        return goal.shortfall(at(settings)) == 0;
    }

    Model at(int[] settings) {
        Model changed = model;
        for (int i = 0; i < settings.length; i++) {
            changed = knobs.get(i).set(changed, settings[i]);
        }
        return changed;
    }

    /** Settings at which next to nothing waits for anything that can be bought. */
    int[] generous() {
        int[] settings =
                knobs.stream().mapToInt(k -> k.reaching(k.current() + 8)).toArray();
        for (boolean grown = true; grown; ) {
            grown = false;
            Performance means = Solver.means(at(settings));
            for (int i = 0; i < settings.length; i++) {
                Knob knob = knobs.get(i);
                double count = knob.count(settings[i]);
                ResourceResult result = means.resource(knob.name());
                double used =
                        result.shares().values().stream().mapToDouble(d -> d).sum();
                boolean queueing = knob.unit() == Knob.Unit.SERVERS || !waitsOnAFullResource(means, knob);
                if ((used > IDLE || result.utilization() >= 1) && queueing && count < MOST_SERVERS) {
                    settings[i] = knob.reaching(Math.min(MOST_SERVERS, 2 * count));
                    grown = true;
                }
            }
        }
        return settings;
    }

    /** A pool is full at any size while something that may be beneath it is full. */
    private boolean waitsOnAFullResource(Performance means, Knob pool) {
        return model.resources().entrySet().stream()
                .anyMatch(r -> r.getValue().kind() != Resource.Kind.POOL
                        && !r.getKey().equals(pool.name())
                        && means.resource(r.getKey()).utilization() >= 1);
    }

    /** The cheapest settings within the bounds, of which the upper must meet the goal. */
    int[] cheapest(int[] lower, int[] upper) {
        int[] least = new int[lower.length];
        for (int i = 0; i < least.length; i++) {
            least[i] = least(upper, i, lower[i]);
        }
        best = climb(least, upper);
        branch(0, least.clone(), least, upper);
        return best;
    }

    private int least(int[] meeting, int knob, int lowest) {
        int[] trial = meeting.clone();
        int low = lowest;
        int high = meeting[knob];
        for (boolean first = true; low < high; first = false) {
            trial[knob] = first ? low : Math.floorDiv(low + high, 2);
            if (meets(trial)) {
                high = trial[knob];
            } else {
                low = trial[knob] + 1;
            }
        }
        return high;
    }

    private int[] climb(int[] least, int[] upper) {
        int[] settings = least.clone();
        for (double shortfall = goal.shortfall(at(settings)); shortfall > 0; shortfall = goal.shortfall(at(settings))) {
            int chosen = -1;
            double steepest = 0;
            for (int i = 0; i < settings.length && Double.isFinite(shortfall); i++) {
                if (settings[i] < upper[i]) {
                    settings[i]++;
                    double gain = (shortfall - goal.shortfall(at(settings)))
                            / (knobs.get(i).price() + CHEAPER);
                    settings[i]--;
                    if (gain > steepest) {
                        steepest = gain;
                        chosen = i;
                    }
                }
            }
            for (int i = 0; i < settings.length; i++) {
                if (i == chosen || (chosen < 0 && settings[i] < upper[i])) {
                    settings[i]++;
                }
            }
        }
        for (int i = 0; i < settings.length; i++) {
            settings[i] = least(settings, i, least[i]);
        }
        return settings;
    }

    /** Knobs before {@code next} are fixed, and the others stand at their least. */
    private void branch(int next, int[] settings, int[] least, int[] upper) {
        double spare = cost(best) - cost(settings) - CHEAPER;
        if (spare < 0 || --budget < 0) {
            return;
        }
        int[] affordable = settings.clone();
        for (int i = next; i < settings.length; i++) {
            Knob knob = knobs.get(i);
            while (affordable[i] < upper[i] && knob.cost(affordable[i] + 1) - knob.cost(least[i]) <= spare) {
                affordable[i]++;
            }
        }
        if (!meets(affordable)) {
            return;
        }
        if (next == settings.length) {
            best = affordable;
            return;
        }
        for (int setting = least[next]; setting <= affordable[next]; setting++) {
            settings[next] = setting;
            branch(next + 1, settings, least, upper);
        }
        settings[next] = least[next];
    }

    double cost(int[] settings) {
        return IntStream.range(0, settings.length)
                .mapToDouble(i -> knobs.get(i).cost(settings[i]))
                .sum();
    }
}
