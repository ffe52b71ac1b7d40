package dev.headroom.solver.whatif;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.headroom.contracts.projection.Figures;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.plan.Goal;
import dev.headroom.solver.plan.Plan;
import dev.headroom.solver.plan.Planner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What {@code headroom plan} answers: a plan, with the system before and after it. Both are at the planned load. */
public record PlanAnswer(
        int version, double load, @JsonUnwrapped Plan plan, Side before, Side after) {
    private static final int SOLVES = 20_000;

    /** @param model already at that multiple of its file's load */
    public static PlanAnswer of(Model model, double load, Goal goal, Map<String, Double> prices) {
        Plan plan = Planner.plan(model, goal, prices, SOLVES);
        Basis basis = Basis.of(model, goal.bounds(), Map.of());
        return new PlanAnswer(1, load, plan, Side.of(model, basis), Side.of(plan.model(), basis));
    }

    public String text() {
        List<String> lines = new ArrayList<>(List.of(plan.headline()));
        if (!plan.changes().isEmpty()) {
            lines.add("That costs " + Figures.number(plan.cost())
                    + (plan.cheapest()
                            ? ", and nothing cheaper will do."
                            : ". The search was cut short, so a cheaper plan may exist."));
        }
        if (!plan.removable().isEmpty()) {
            lines.add("You could also take "
                    + Plan.Change.words(plan.removable())
                    + ", which saves "
                    + Figures.number(-plan.removable().stream()
                            .mapToDouble(Plan.Change::cost)
                            .sum()) + ".");
        }
        lines.add("\nAt " + Figures.times(load) + " the model's traffic:");
        lines.add(new SideBySide(before, after).text());
        return String.join("\n", lines);
    }
}
