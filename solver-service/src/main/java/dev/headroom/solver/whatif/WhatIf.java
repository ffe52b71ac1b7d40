package dev.headroom.solver.whatif;

import dev.headroom.contracts.projection.Figures;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.Field;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.plan.Goal;
import dev.headroom.solver.plan.Plan;
import dev.headroom.solver.plan.Planner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a what-if question: before and after, and whichever of a sweep, sensitivities and a plan it asked for.
 *
 * @param cautions reasons to trust it less
 * @param scales what each workload's times were multiplied by, so that they start from the measured ones
 */
public record WhatIf(
        int version,
        String headline,
        List<String> cautions,
        Map<String, Double> scales,
        Side before,
        Side after,
        @Nullable Sweep sweep,
        @Nullable List<Sensitivity> sensitivity,
        @Nullable Plan plan) {
    private static final int VERSION = 1;
    private static final double FAR_BEYOND = 2;
    private static final int PLAN_SOLVES = 200;

    /** Throws {@link BadInputException} for a question that is wrong, and stops soon after an interrupt. */
    public static WhatIf answer(Document question, Basis basis) {
        Field root = question.root()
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
        List<Double> values = root.get("sweep").present() ? Sweep.values(root.get("sweep")) : List.of();
        String path = values.isEmpty() ? "" : root.get("sweep").get("path").text("");
        Model model = Scenario.apply(question, basis.model(), List.of());
        Side before = Side.of(basis.model(), basis);
        Side after = Side.of(model, basis);
        List<Sweep.Row> rows = new ArrayList<>();
        for (double value : values) {
            stopIfCancelled();
            Model swept = path.equals("load")
                    ? Scenario.atLoad(model, value)
                    : Scenario.apply(question, basis.model(), List.of(path + "=" + Sweep.plain(value)));
            rows.add(new Sweep.Row(value, Side.of(swept, basis)));
        }
        return new WhatIf(
                VERSION,
                new SideBySide(before, after).headline(),
                cautions(basis, after),
                basis.scales(),
                before,
                after,
                rows.isEmpty() ? null : new Sweep(path, rows),
                sensitivity ? Sensitivity.of(model, basis) : null,
                plan
                        ? Planner.plan(
                                model,
                                new Goal(basis.unscaledBounds(model), Goal.PRUDENT_UTILIZATION),
                                Map.of(),
                                PLAN_SOLVES)
                        : null);
    }

    /** For a terminal: the sweep or else both sides, then any sensitivities. */
    public String text() {
        return (sweep == null
                        ? headline + "\n\n" + new SideBySide(before, after).text()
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

    private static List<String> cautions(Basis basis, Side after) {
        List<String> cautions = new ArrayList<>();
        Projection live = basis.live();
        if (live != null && !live.validated()) {
            cautions.add("The baseline is not validated.");
        }
        if (live != null
                && !after.saturated()
                && after.throughput() > FAR_BEYOND * live.baseline().peakThroughput()) {
            cautions.add("This is "
                    + Figures.times(after.throughput() / live.baseline().peakThroughput())
                    + " the highest throughput measured. A limit that has not shown itself yet may come first.");
        }
        if (!after.converged()) {
            cautions.add("The solver did not settle, so these figures are rough.");
        }
        return cautions;
    }
}
