package dev.headroom.solver.plan;

import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.change.ModelModifications;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.Rounding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the cheapest changes that meet a goal, what could be removed, and what no purchase will cure. */
public final class CapacityPlanner {
    private static final int REWORK_STEPS = 100;
    private static final double MARGIN = 0.9;

    private CapacityPlanner() {}

    /**
     * @param prices of one server, slot or thread, by resource or task
     * @param budget solves that may be spent on proving the plan cheapest
     */
    public static CapacityPlan plan(Model model, PlanGoal goal, Map<String, Double> prices, int budget) {
        List<ScalableCount> scalables = ScalableCount.of(model, prices);
        List<String> names = scalables.stream().map(ScalableCount::name).toList();
        for (String name : prices.keySet()) {
            if (!names.contains(name)) {
                throw new BadInputException(name + " has no servers, slots or threads to put a price on. "
                        + SpellingSuggestions.hint(name, names));
            }
        }
        List<CapacityPlan.Rework> rework =
                reachable(model, goal, scalables) ? List.of() : rework(model, goal, scalables);
        Model reworked = reworked(model, rework);
        CheapestSearch search = new CheapestSearch(reworked, goal, scalables, budget);
        int[] current = new int[scalables.size()];
        int[] ceiling = search.meets(current) ? current : search.generous();
        if (!search.meets(ceiling)) {
            return new CapacityPlan(
                    obstacle(search.at(ceiling), goal), false, true, 0, List.of(), List.of(), List.of(), model);
        }
        int[] planned = search.cheapest(current, ceiling);
        boolean proven = search.complete();
        int[] floor = IntStream.range(0, planned.length)
                .map(i -> planned[i] > 0 ? planned[i] : scalables.get(i).lowest())
                .toArray();
        int[] lean = new CheapestSearch(reworked, goal.keepingThroughputOf(search.at(planned)), scalables, budget)
                .cheapest(floor, planned);
        List<CapacityPlan.Change> changes = changes(scalables, planned, 1);
        return new CapacityPlan(
                headline(rework, changes),
                rework.isEmpty(),
                proven,
                Rounding.round(search.cost(planned)),
                rework,
                changes,
                changes(scalables, lean, -1),
                search.at(planned));
    }

    private static boolean reachable(Model model, PlanGoal goal, List<ScalableCount> scalables) {
        CheapestSearch search = new CheapestSearch(model, goal, scalables, 0);
        return search.meets(new int[scalables.size()]) || search.meets(search.generous());
    }

    /**
     * Starts with all that cannot be bought made negligible, and gives each back as much of its time as the goal bears,
     * the least busy first. One that cannot have it all keeps a margin, or it would take endless servers elsewhere.
     */
    private static List<CapacityPlan.Rework> rework(Model model, PlanGoal goal, List<ScalableCount> scalables) {
        Performance means = Solver.means(model);
        List<CapacityPlan.Rework> all = model.resources().keySet().stream()
                .filter(name -> model.resource(name).kind() != Resource.Kind.DELAY
                        && scalables.stream()
                                .noneMatch(scalable -> scalable.name().equals(name)))
                .sorted(Comparator.comparingDouble(name -> means.resource(name).utilization()))
                .map(name -> new CapacityPlan.Rework(name, model.resource(name).kind(), 1.0 / REWORK_STEPS))
                .collect(Collectors.toCollection(ArrayList::new));
        if (!reachable(reworked(model, all), goal, scalables)) {
            return all;
        }
        PlanGoal withMargin = new PlanGoal(
                goal.bounds().stream()
                        .map(b -> new ResponseTimeBound(b.workload(), b.statistic(), b.seconds() * MARGIN))
                        .toList(),
                MARGIN * Math.min(goal.maxUtilization(), PlanGoal.PRUDENT_UTILIZATION));
        for (int i = 0; i < all.size(); i++) {
            int plain = mostBorne(model, goal, scalables, all, i);
            int careful = plain == REWORK_STEPS ? plain : mostBorne(model, withMargin, scalables, all, i);
            all.set(
                    i,
                    withSteps(
                            all.get(i), careful > 1 ? careful : (int) Math.ceil(plain * PlanGoal.PRUDENT_UTILIZATION)));
        }
        return all.stream().filter(one -> one.share() < 1).toList();
    }

    private static int mostBorne(
            Model model, PlanGoal goal, List<ScalableCount> scalables, List<CapacityPlan.Rework> all, int index) {
        List<CapacityPlan.Rework> trial = new ArrayList<>(all);
        int low = 1;
        int high = REWORK_STEPS;
        while (low < high) {
            int steps = (low + high + 1) / 2;
            trial.set(index, withSteps(all.get(index), steps));
            if (reachable(reworked(model, trial), goal, scalables)) {
                low = steps;
            } else {
                high = steps - 1;
            }
        }
        return low;
    }

    private static CapacityPlan.Rework withSteps(CapacityPlan.Rework rework, int steps) {
        return new CapacityPlan.Rework(rework.resource(), rework.kind(), steps / (double) REWORK_STEPS);
    }

    private static Model reworked(Model model, List<CapacityPlan.Rework> all) {
        Model changed = model;
        for (CapacityPlan.Rework one : all) {
            changed = one.kind() == Resource.Kind.LOCK
                    ? ModelModifications.shorter(changed, one.resource(), one.share())
                    : ModelModifications.faster(changed, one.resource(), 1 / one.share());
        }
        return changed;
    }

    private static String obstacle(Model unhindered, PlanGoal goal) {
        Performance means = Solver.means(unhindered);
        for (ResponseTimeBound bound : goal.bounds()) {
            double least = bound.actual(unhindered, means);
            if (least > bound.seconds() && Double.isFinite(least)) {
                return "No plan meets the objectives: with next to no waiting, the "
                        + SpellingSuggestions.word(bound.statistic())
                        + " of " + bound.workload() + " is still " + RoundedNumbers.seconds(least) + ", against "
                        + RoundedNumbers.seconds(bound.seconds()) + ". The work itself must become quicker.";
            }
        }
        String busiest = Collections.max(
                means.resources().keySet(),
                Comparator.comparingDouble(name -> means.resource(name).utilization()));
        return "No plan meets the goal: " + busiest + " stays "
                + RoundedNumbers.percent(means.resource(busiest).utilization()) + " busy whatever is added.";
    }

    private static List<CapacityPlan.Change> changes(List<ScalableCount> scalables, int[] settings, int sign) {
        return IntStream.range(0, settings.length)
                .filter(i -> Integer.signum(settings[i]) == sign)
                .mapToObj(i -> {
                    ScalableCount scalable = scalables.get(i);
                    return new CapacityPlan.Change(
                            scalable.name(),
                            SpellingSuggestions.word(scalable.unit()),
                            scalable.current(),
                            scalable.count(settings[i]),
                            Rounding.round(scalable.cost(settings[i])),
                            scalable.replicas(scalable.current()),
                            scalable.replicas(scalable.count(settings[i])));
                })
                .toList();
    }

    private static String headline(List<CapacityPlan.Rework> rework, List<CapacityPlan.Change> changes) {
        String additions = CapacityPlan.Change.words(changes);
        if (rework.isEmpty()) {
            return changes.isEmpty() ? "Nothing needs to be added." : "Take " + additions + ".";
        }
        return "More servers alone cannot do it: "
                + rework.stream().map(CapacityPlan.Rework::words).collect(Collectors.joining(", and "))
                + (changes.isEmpty() ? "." : ". Then take " + additions + ".");
    }
}
