package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Work;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A workload's {@code steps}: a design on paper, summed from its leaves up into demands (Lazowska et al. 1984, section
 * 14.4.2). Any cost, count or chance may be a list of its best, typical and worst value.
 */
final class ExecutionGraph {
    private static final double MOST_RUNS = 1e9;

    private enum Case {
        BEST,
        TYPICAL,
        WORST
    }

    private final DocumentField workload;
    private final WorkSection names;
    private final Case chosen;

    ExecutionGraph(DocumentField workload, WorkSection names) {
        this.workload = workload;
        this.names = names;
        this.chosen = workload.get("case").choice(Case.TYPICAL);
    }

    Work work() {
        if (workload.get("case").present() && !workload.get("steps").present()) {
            workload.get("case")
                    .problem("applies only to steps, and there are none. A saved or live model keeps only their sum.");
        }
        return steps(workload, 1, null);
    }

    private Work steps(DocumentField parent, double runs, @Nullable String held) {
        return parent.get("steps").items().stream()
                .map(step -> step(step, runs, held))
                .reduce(Work.NONE, Work::plus);
    }

    private Work step(DocumentField step, double reached, @Nullable String held) {
        step.settings("name", "demands", "repeat", "chance", "holding", "steps");
        double runs = reached
                * estimate(step.get("repeat"), field -> BoundedNumbers.nonNegative(field, 1))
                * estimate(step.get("chance"), field -> BoundedNumbers.share(field, 1));
        if (runs > MOST_RUNS) {
            step.problem("runs more than a billion times in one request.");
            return Work.NONE;
        }
        DocumentField holding = step.get("holding");
        String pool = holding.present() ? holding.text("") : null;
        if (pool != null) {
            names.requireHeld(holding, pool);
            if (held != null) {
                names.nest(holding, held, pool);
            }
        }
        Work work = steps(step, runs, pool == null ? held : pool);
        for (DocumentField cost : step.get("demands").entries()) {
            names.requireServed(cost, cost.name());
            work = work.plus(Work.NONE.with(
                    cost.name(),
                    Demand.of(runs, estimate(cost.required(), field -> BoundedNumbers.seconds(field, 1)))));
        }
        return pool == null ? work : Work.NONE.holding(pool, work);
    }

    /** Of two values, the typical one lies halfway. */
    private double estimate(DocumentField field, Function<DocumentField, Double> read) {
        List<Double> values = field.isList() ? field.items().stream().map(read).toList() : List.of(read.apply(field));
        if (values.isEmpty() || values.size() > 3) {
            field.problem("must be one value, [best, worst] or [best, typical, worst].");
            return 1;
        }
        return switch (chosen) {
            case BEST -> values.get(0);
            case TYPICAL -> (values.get((values.size() - 1) / 2) + values.get(values.size() / 2)) / 2;
            case WORST -> values.get(values.size() - 1);
        };
    }
}
