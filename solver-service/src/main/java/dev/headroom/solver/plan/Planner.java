package dev.headroom.solver.plan;

import dev.headroom.contracts.projection.Figures;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Spelling;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.change.Modifications;
import dev.headroom.solver.curve.Bound;
import dev.headroom.solver.curve.Digits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the cheapest changes that meet a goal, what could be removed, and what no purchase will cure. */
public final class Planner {
    private static final int REWORK_STEPS = 100;
    private static final double MARGIN = 0.9;

    private Planner() {}

    /**
     * @param prices of one server, slot or thread, by resource or task
     * @param budget solves that may be spent on proving the plan cheapest
     */
    public static Plan plan(Model model, Goal goal, Map<String, Double> prices, int budget) {
        List<Knob> knobs = Knob.of(model, prices);
        List<String> names = knobs.stream().map(Knob::name).toList();
        for (String name : prices.keySet()) {
            if (!names.contains(name)) {
                throw new BadInputException(
                        name + " has no servers, slots or threads to put a price on. " + Spelling.hint(name, names));
            }
        }
        List<Plan.Rework> rework = reachable(model, goal, knobs) ? List.of() : rework(model, goal, knobs);
        Model reworked = reworked(model, rework);
        CheapestSearch search = new CheapestSearch(reworked, goal, knobs, budget);
        int[] current = new int[knobs.size()];
        int[] ceiling = search.meets(current) ? current : search.generous();
        if (!search.meets(ceiling)) {
            return new Plan(obstacle(search.at(ceiling), goal), false, true, 0, List.of(), List.of(), List.of(), model);
        }
        int[] planned = search.cheapest(current, ceiling);
        boolean proven = search.complete();
        int[] floor = IntStream.range(0, planned.length)
                .map(i -> planned[i] > 0 ? planned[i] : knobs.get(i).lowest())
                .toArray();
        int[] lean = new CheapestSearch(reworked, goal.keepingThroughputOf(search.at(planned)), knobs, budget)
                .cheapest(floor, planned);
        List<Plan.Change> changes = changes(knobs, planned, 1);
        return new Plan(
                headline(rework, changes),
                rework.isEmpty(),
                proven,
                Digits.round(search.cost(planned)),
                rework,
                changes,
                changes(knobs, lean, -1),
                search.at(planned));
    }

    private static boolean reachable(Model model, Goal goal, List<Knob> knobs) {
        CheapestSearch search = new CheapestSearch(model, goal, knobs, 0);
        return search.meets(new int[knobs.size()]) || search.meets(search.generous());
    }

    /**
     * Starts with all that cannot be bought made negligible, and gives each back as much of its time as the goal bears,
     * the least busy first. One that cannot have it all keeps a margin, or it would take endless servers elsewhere.
     */
    private static List<Plan.Rework> rework(Model model, Goal goal, List<Knob> knobs) {
        Performance means = Solver.means(model);
        List<Plan.Rework> all = model.resources().keySet().stream()
                .filter(name -> model.resource(name).kind() != Resource.Kind.DELAY
                        && knobs.stream().noneMatch(knob -> knob.name().equals(name)))
                .sorted(Comparator.comparingDouble(name -> means.resource(name).utilization()))
                .map(name -> new Plan.Rework(name, model.resource(name).kind(), 1.0 / REWORK_STEPS))
                .collect(Collectors.toCollection(ArrayList::new));
        if (!reachable(reworked(model, all), goal, knobs)) {
            return all;
        }
        Goal withMargin = new Goal(
                goal.bounds().stream()
                        .map(b -> new Bound(b.workload(), b.statistic(), b.seconds() * MARGIN))
                        .toList(),
                MARGIN * Math.min(goal.maxUtilization(), Goal.PRUDENT_UTILIZATION));
        for (int i = 0; i < all.size(); i++) {
            int plain = mostBorne(model, goal, knobs, all, i);
            int careful = plain == REWORK_STEPS ? plain : mostBorne(model, withMargin, knobs, all, i);
            all.set(
                    i,
                    withSteps(all.get(i), careful > 1 ? careful : (int) Math.ceil(plain * Goal.PRUDENT_UTILIZATION)));
        }
        return all.stream().filter(one -> one.share() < 1).toList();
    }

    private static int mostBorne(Model model, Goal goal, List<Knob> knobs, List<Plan.Rework> all, int index) {
        List<Plan.Rework> trial = new ArrayList<>(all);
        int low = 1;
        int high = REWORK_STEPS;
        while (low < high) {
            int steps = (low + high + 1) / 2;
            trial.set(index, withSteps(all.get(index), steps));
            if (reachable(reworked(model, trial), goal, knobs)) {
                low = steps;
            } else {
                high = steps - 1;
            }
        }
        return low;
    }

    private static Plan.Rework withSteps(Plan.Rework rework, int steps) {
        return new Plan.Rework(rework.resource(), rework.kind(), steps / (double) REWORK_STEPS);
    }

    private static Model reworked(Model model, List<Plan.Rework> all) {
        Model changed = model;
        for (Plan.Rework one : all) {
            changed = one.kind() == Resource.Kind.LOCK
                    ? Modifications.shorter(changed, one.resource(), one.share())
                    : Modifications.faster(changed, one.resource(), 1 / one.share());
        }
        return changed;
    }

    private static String obstacle(Model unhindered, Goal goal) {
        Performance means = Solver.means(unhindered);
        for (Bound bound : goal.bounds()) {
            double least = bound.actual(unhindered, means);
            if (least > bound.seconds() && Double.isFinite(least)) {
                return "No plan meets the objectives: with next to no waiting, the " + Spelling.word(bound.statistic())
                        + " of " + bound.workload() + " is still " + Figures.seconds(least) + ", against "
                        + Figures.seconds(bound.seconds()) + ". The work itself must become quicker.";
            }
        }
        String busiest = Collections.max(
                means.resources().keySet(),
                Comparator.comparingDouble(name -> means.resource(name).utilization()));
        return "No plan meets the goal: " + busiest + " stays "
                + Figures.percent(means.resource(busiest).utilization()) + " busy whatever is added.";
    }

    private static List<Plan.Change> changes(List<Knob> knobs, int[] settings, int sign) {
        return IntStream.range(0, settings.length)
                .filter(i -> Integer.signum(settings[i]) == sign)
                .mapToObj(i -> {
                    Knob knob = knobs.get(i);
                    return new Plan.Change(
                            knob.name(),
                            Spelling.word(knob.unit()),
                            knob.current(),
                            knob.count(settings[i]),
                            Digits.round(knob.cost(settings[i])),
                            knob.replicas(knob.current()),
                            knob.replicas(knob.count(settings[i])));
                })
                .toList();
    }

    private static String headline(List<Plan.Rework> rework, List<Plan.Change> changes) {
        String additions = Plan.Change.words(changes);
        if (rework.isEmpty()) {
            return changes.isEmpty() ? "Nothing needs to be added." : "Take " + additions + ".";
        }
        return "More servers alone cannot do it: "
                + rework.stream().map(Plan.Rework::words).collect(Collectors.joining(", and "))
                + (changes.isEmpty() ? "." : ". Then take " + additions + ".");
    }
}
