package dev.headroom.solver.whatif;

import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.plan.CapacityPlan;
import dev.headroom.solver.plan.CapacityPlanner;
import dev.headroom.solver.plan.PlanGoal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a what-if question: before and after, and whichever of a sweep, sensitivities and a plan it asked for.
 *
 * @param cautions reasons to trust it less
 * @param scales what each workload's times were multiplied by, so that they start from the measured ones
 */
public record WhatIfAnswer(
        int version,
        String headline,
        List<String> cautions,
        Map<String, Double> scales,
        ScenarioResult before,
        ScenarioResult after,
        @Nullable ParameterSweep sweep,
        @Nullable List<Sensitivity> sensitivity,
        @Nullable CapacityPlan plan) {
    private static final int VERSION = 1;
    private static final double FAR_BEYOND = 2;
    private static final int PLAN_SOLVES = 200;

    /** Throws {@link BadInputException} for a question that is wrong, and stops soon after an interrupt. */
    public static WhatIfAnswer answer(Document question, WhatIfBasis basis) {
        DocumentField root = question.root()
                .settings(
                        "version",
                        "load",
                        "traffic",
                        "servers",
                        "lose",
                        "faster",
                        "shorter",
                        "balance",
                        "set",
                        "sweep",
                        "sensitivity",
                        "plan");
        root.version(VERSION);
        boolean sensitivity = root.get("sensitivity").flag(false);
        boolean plan = root.get("plan").flag(false);
        List<Double> values = root.get("sweep").present() ? ParameterSweep.values(root.get("sweep")) : List.of();
        String path = values.isEmpty() ? "" : root.get("sweep").get("path").text("");
        Model model = WhatIfScenario.apply(question, basis.model(), List.of());
        ScenarioResult before = ScenarioResult.of(basis.model(), basis);
        ScenarioResult after = ScenarioResult.of(model, basis);
        List<ParameterSweep.Row> rows = new ArrayList<>();
        for (double value : values) {
            stopIfCancelled();
            Model swept = path.equals("load")
                    ? WhatIfScenario.atLoad(model, value)
                    : WhatIfScenario.apply(question, basis.model(), List.of(path + "=" + ParameterSweep.plain(value)));
            rows.add(new ParameterSweep.Row(value, ScenarioResult.of(swept, basis)));
        }
        return new WhatIfAnswer(
                VERSION,
                new ComparisonText(before, after).headline(),
                cautions(basis, before, after, rows),
                basis.scales(),
                before,
                after,
                rows.isEmpty() ? null : new ParameterSweep(path, rows),
                sensitivity ? Sensitivity.of(model, basis) : null,
                plan
                        ? CapacityPlanner.plan(
                                model,
                                new PlanGoal(basis.unscaledBounds(model), PlanGoal.PRUDENT_UTILIZATION),
                                Map.of(),
                                PLAN_SOLVES)
                        : null);
    }

    /** For a terminal: the sweep or else both sides, then any sensitivities. */
    public String text() {
        return (sweep == null
                        ? headline + "\n\n" + new ComparisonText(before, after).text()
                        : sweep.table(false).text())
                + (sensitivity == null
                        ? ""
                        : "\n\n" + Sensitivity.table(sensitivity).text());
    }

    /** The sweep for a spreadsheet, if one was asked for. */
    public Optional<String> csv() {
        return Optional.ofNullable(sweep).map(rows -> rows.table(true).csv());
    }

    static void stopIfCancelled() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
    }

    private static List<String> cautions(
            WhatIfBasis basis, ScenarioResult before, ScenarioResult after, List<ParameterSweep.Row> swept) {
        List<String> cautions = new ArrayList<>(ScenarioResult.cautionsOf(
                Stream.concat(Stream.of(before, after), swept.stream().map(ParameterSweep.Row::result))));
        Projection live = basis.live();
        if (live != null && !live.validated()) {
            cautions.add("The baseline is not validated.");
        }
        if (live != null
                && !after.saturated()
                && after.throughput() > FAR_BEYOND * live.baseline().peakThroughput()) {
            cautions.add("This is "
                    + RoundedNumbers.times(after.throughput() / live.baseline().peakThroughput())
                    + " the highest throughput measured. A limit that has not shown itself yet may come first.");
        }
        if (!after.converged()) {
            cautions.add("The solver did not settle, so these figures are rough.");
        }
        return cautions;
    }
}
