package dev.headroom.solver.plan;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.solver.change.ServerCounts;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds the cheapest settings of some counts that meet a goal.
 *
 * <p>Each count's least setting is found with the others at their most. Marginal analysis (Fox 1966) climbs from there
 * to a first plan, and branch and bound improves on it. The answer always meets the goal. It is the cheapest if the
 * search ends within its budget and more servers never slow a workload.
 */
final class CheapestSearch {
    private static final double CHEAPER = 1e-9;
    private static final double MOST_SERVERS = 100_000;
    private static final double ROUNDING = 1e-6;

    /** What first plans may cost, in solves times counts times workloads. Only a huge model runs out of it. */
    private static final int WORK = 10_000_000;

    private static final double IDLE = 0.25;

    private final Model model;
    private final PlanGoal goal;
    private final List<ScalableCount> scalables;
    private final int mostProbes;
    private int budget;
    private int probes;
    private int[] best = {};

    /** @param budget solves that may be spent on improving first plans */
    CheapestSearch(Model model, PlanGoal goal, List<ScalableCount> scalables, int budget) {
        this.model = model;
        this.goal = goal;
        this.scalables = scalables;
        this.budget = budget;
        mostProbes = budget + WORK / (1 + scalables.size() * model.workloads().size());
    }

    boolean complete() {
        return budget >= 0 && !spent();
    }

    /** From then on, counts rise together until the goal is met: those that are too busy, or else all. */
    private boolean spent() {
        return probes > mostProbes;
    }

    boolean meets(int[] settings) {
        return shortfall(settings) == 0;
    }

    private double shortfall(int[] settings) {
        probes++;
        return goal.shortfall(at(settings));
    }

    /** How many settings have been tried. */
    int probes() {
        return probes;
    }

    Model at(int[] settings) {
        Map<String, Double> counts = new LinkedHashMap<>();
        for (int i = 0; i < settings.length; i++) {
            if (settings[i] != 0) {
                counts.put(scalables.get(i).name(), scalables.get(i).count(settings[i]));
            }
        }
        return ServerCounts.with(model, counts);
    }

    /** Settings at which next to nothing waits for anything that can be bought. */
    int[] generous() {
        int[] settings =
                scalables.stream().mapToInt(k -> k.reaching(k.current() + 8)).toArray();
        for (boolean grown = true; grown; ) {
            grown = false;
            Performance means = Solver.means(at(settings));
            for (int i = 0; i < settings.length; i++) {
                ScalableCount scalable = scalables.get(i);
                double count = scalable.count(settings[i]);
                ResourceResult result = means.resource(scalable.name());
                double used = WorkloadIntensities.total(result.shares());
                boolean queueing =
                        scalable.unit() == ScalableCount.Unit.SERVERS || !waitsOnAFullResource(means, scalable);
                if ((used > IDLE || result.utilization() >= 1) && queueing && count < MOST_SERVERS) {
                    settings[i] = scalable.reaching(Math.min(MOST_SERVERS, 2 * count));
                    grown = true;
                }
            }
        }
        return settings;
    }

    /** A pool is full at any size while something that may be beneath it is full. */
    private boolean waitsOnAFullResource(Performance means, ScalableCount pool) {
        return model.resources().entrySet().stream()
                .anyMatch(r -> r.getValue().kind() != Resource.Kind.POOL
                        && !r.getKey().equals(pool.name())
                        && means.resource(r.getKey()).utilization() >= 1);
    }

    /** The cheapest settings within the bounds, of which the upper must meet the goal. */
    int[] cheapest(int[] lower, int[] upper) {
        int[] least = raisedByUtilizationLaw(lower, upper);
        raise(least, 0, least.length, upper);
        best = climb(least, upper);
        branch(0, least.clone(), least, upper);
        return best;
    }

    /** Open traffic keeps at least as many servers busy at a queue as it does at the upper settings. */
    private int[] raisedByUtilizationLaw(int[] lower, int[] upper) {
        int[] least = lower.clone();
        if (model.open()) {
            Performance means = Solver.means(at(upper));
            for (int i = 0; i < least.length; i++) {
                ScalableCount scalable = scalables.get(i);
                Resource resource = model.resources().get(scalable.name());
                if (resource != null
                        && resource.kind() == Resource.Kind.QUEUE
                        && resource.overhead() >= 0
                        && resource.attachment() == null) {
                    double busy = scalable.count(upper[i])
                            * WorkloadIntensities.total(
                                    means.resource(scalable.name()).shares());
                    double needed = busy / (goal.maxUtilization() - resource.background()) - ROUNDING;
                    least[i] =
                            needed > 0 ? Math.max(lower[i], Math.min(upper[i], scalable.fewestFor(needed))) : lower[i];
                }
            }
        }
        return least;
    }

    /** Raises a range of counts to their least settings. One solve clears a whole range in which none needs it. */
    private void raise(int[] least, int from, int to, int[] upper) {
        if (to - from == 1) {
            least[from] = least(upper, from, least[from]);
            return;
        }
        int[] trial = upper.clone();
        System.arraycopy(least, from, trial, from, to - from);
        if (to > from && !spent() && !meets(trial)) {
            raise(least, from, (from + to) / 2, upper);
            raise(least, (from + to) / 2, to, upper);
        }
    }

    private int least(int[] meeting, int scalable, int lowest) {
        int[] trial = meeting.clone();
        int low = lowest;
        int high = meeting[scalable];
        for (boolean first = true; low < high; first = false) {
            trial[scalable] = first ? low : Math.floorDiv(low + high, 2);
            if (meets(trial)) {
                high = trial[scalable];
            } else {
                low = trial[scalable] + 1;
            }
        }
        return high;
    }

    private int[] climb(int[] least, int[] upper) {
        int[] settings = least.clone();
        for (double shortfall = shortfall(settings); shortfall > 0; shortfall = shortfall(settings)) {
            int chosen = -1;
            double steepest = 0;
            for (int i = 0; i < settings.length && Double.isFinite(shortfall) && !spent(); i++) {
                if (settings[i] < upper[i]) {
                    settings[i]++;
                    double gain = (shortfall - shortfall(settings))
                            / (scalables.get(i).price() + CHEAPER);
                    settings[i]--;
                    if (gain > steepest) {
                        steepest = gain;
                        chosen = i;
                    }
                }
            }
            for (int scalable : chosen < 0 ? together(settings, upper) : new int[] {chosen}) {
                settings[scalable]++;
            }
        }
        for (int i = 0; i < settings.length && !spent(); i++) {
            settings[i] = least(settings, i, least[i]);
        }
        return settings;
    }

    private int[] together(int[] settings, int[] upper) {
        int[] free = IntStream.range(0, settings.length)
                .filter(i -> settings[i] < upper[i])
                .toArray();
        if (!spent()) {
            return free;
        }
        Performance means = Solver.means(at(settings));
        int[] tooBusy = Arrays.stream(free)
                .filter(i -> means.resource(scalables.get(i).name()).utilization() > goal.maxUtilization())
                .toArray();
        return tooBusy.length > 0 ? tooBusy : free;
    }

    /** Counts before {@code next} are fixed, and the others stand at their least. */
    private void branch(int next, int[] settings, int[] least, int[] upper) {
        double spare = cost(best) - cost(settings) - CHEAPER;
        if (spare < 0 || spent() || --budget < 0) {
            return;
        }
        int[] affordable = settings.clone();
        for (int i = next; i < settings.length; i++) {
            ScalableCount scalable = scalables.get(i);
            while (affordable[i] < upper[i] && scalable.cost(affordable[i] + 1) - scalable.cost(least[i]) <= spare) {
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
                .mapToDouble(i -> scalables.get(i).cost(settings[i]))
                .sum();
    }
}
