package dev.headroom.solver.whatif;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.WorkloadIntensities;
import dev.headroom.solver.plan.CapacityPlan;
import dev.headroom.solver.plan.CapacityPlanner;
import dev.headroom.solver.plan.PlanGoal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What {@code headroom plan} answers: a plan, with the system before and after it. Both are at the planned load.
 *
 * @param cautions reasons to trust its times less
 */
public record PlanAnswer(
        int version,
        double load,
        @JsonUnwrapped CapacityPlan plan,
        ScenarioResult before,
        ScenarioResult after,
        List<String> cautions) {
    private static final int SOLVES = 20_000;

    /** @param model already at that multiple of its file's load */
    public static PlanAnswer of(Model model, double load, PlanGoal goal, Map<String, Double> prices) {
        CapacityPlan plan = CapacityPlanner.plan(model, goal, prices, SOLVES);
        WhatIfBasis basis = WhatIfBasis.of(model, goal.bounds(), Map.of());
        ScenarioResult before = ScenarioResult.of(model, basis);
        ScenarioResult after = ScenarioResult.of(plan.model(), basis);
        return new PlanAnswer(1, load, plan, before, after, ScenarioResult.cautionsOf(Stream.of(before, after)));
    }

    public String text() {
        List<String> lines = new ArrayList<>(List.of(plan.headline()));
        if (!plan.changes().isEmpty()) {
            lines.add("That costs " + RoundedNumbers.number(plan.cost())
                    + (plan.cheapest()
                            ? ", and nothing cheaper will do."
                            : ". The search was cut short, so a cheaper plan may exist."));
        }
        if (!plan.removable().isEmpty()) {
            lines.add("You could also take "
                    + CapacityPlan.Change.words(plan.removable())
                    + ", which saves "
                    + RoundedNumbers.number(-plan.removable().stream()
                            .mapToDouble(CapacityPlan.Change::cost)
                            .sum()) + ".");
        }
        if (plan.model().open()) {
            double planned = WorkloadIntensities.total(WorkloadIntensities.of(plan.model()));
            lines.add("This is for " + RoundedNumbers.number(planned) + " requests/s; the model's own traffic is "
                    + RoundedNumbers.number(planned / load) + ".");
        }
        lines.add("\nAt " + RoundedNumbers.times(load) + " the model's traffic:");
        lines.add(new ComparisonText(before, after).text());
        return String.join("\n", lines);
    }
}
