package dev.headroom.solver.project;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.WorkloadIntensities;
import dev.headroom.solver.plan.AutoscalerSizing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The servers that a load required, kept until the load or the baseline has moved. They are searched for only when they are read.
 *
 * @param servers empty while it is {@code unsolved}
 * @param age in windows
 */
record CachedSizing(
        Map<String, Double> servers,
        Map<String, Double> loads,
        int revision,
        int age,
        @Nullable Question unsolved) {
    private static final int OLDEST = 40;
    private static final double SAME_LOAD = 0.05;
    private static final double SURGE = 0.25;
    private static final int RESOURCES_A_WINDOW = 2;

    record Question(Model model, List<ResponseTimeBound> bounds) {}

    static CachedSizing refreshed(@Nullable CachedSizing last, SolvedBaseline solved, List<ResponseTimeBound> bounds) {
        Model model = solved.model();
        Map<String, Double> loads = solved.loads();
        if (last != null && last.age < OLDEST) {
            double moved = WorkloadIntensities.distance(loads, last.loads, 1);
            boolean rested =
                    last.age >= (solved.servers().size() + model.tasks().size()) / RESOURCES_A_WINDOW;
            boolean same =
                    moved <= SAME_LOAD && last.revision == solved.baseline().revision();
            if (same || (!rested && moved <= SURGE)) {
                return new CachedSizing(last.servers, last.loads, last.revision, last.age + 1, last.unsolved);
            }
        }
        return new CachedSizing(Map.of(), loads, solved.baseline().revision(), 0, new Question(model, bounds));
    }

    CachedSizing solved() {
        return unsolved == null
                ? this
                : new CachedSizing(
                        AutoscalerSizing.requiredServers(unsolved.model(), unsolved.bounds()),
                        loads,
                        revision,
                        age,
                        null);
    }

    /** An unvalidated baseline never advises fewer servers than there are. */
    Map<String, Double> given(Assessment.Status status, SolvedBaseline solved) {
        if (status == Assessment.Status.VALIDATED) {
            return servers;
        }
        Map<String, Double> cautious = new LinkedHashMap<>(servers);
        solved.model()
                .tasks()
                .forEach(
                        (name, task) -> cautious.computeIfPresent(name, (n, count) -> Math.max(count, task.threads())));
        solved.servers()
                .forEach((name, present) -> cautious.computeIfPresent(name, (n, count) -> Math.max(count, present)));
        return cautious;
    }
}
