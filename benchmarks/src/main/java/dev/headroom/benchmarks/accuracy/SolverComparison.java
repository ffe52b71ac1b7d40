package dev.headroom.benchmarks.accuracy;

import dev.headroom.queueing.AccuracyCautions;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How far one way of solving is from the simulator, over the models of one family. */
final class SolverComparison {
    private static final double FAR_MEAN = 0.2;
    private static final double FAR_PERCENTILE = 0.3;

    final String name;
    final RelativeErrors throughput = new RelativeErrors();
    final RelativeErrors responseTime = new RelativeErrors();
    final RelativeErrors p95 = new RelativeErrors();
    final RelativeErrors p99 = new RelativeErrors();
    private final Function<Model, Solution> solver;
    private int solved;
    private int unsettled;
    private int cautioned;
    private int farOff;
    private int farOffAndCautioned;

    private SolverComparison(String name, Function<Model, Solution> solver) {
        this.name = name;
        this.solver = solver;
    }

    /** What the live service uses, and what {@code auto} uses for open and for fitted models. */
    static SolverComparison analytic() {
        return new SolverComparison("analytic", Solver::analytically);
    }

    static SolverComparison of(Method method) {
        return new SolverComparison(method.label(), model -> Solver.solve(model, method));
    }

    /** Compares every workload, unless the method refuses the model. */
    void add(long seed, Model model, Performance truth) {
        Solution solution;
        try {
            solution = solver.apply(model);
        } catch (BadInputException refused) {
            return;
        }
        solved++;
        unsettled += solution.performance().converged() ? 0 : 1;
        boolean caution = !AccuracyCautions.of(model, solution.performance()).isEmpty();
        boolean far = shareOfBounds(solution, truth) > 1;
        cautioned += caution ? 1 : 0;
        farOff += far ? 1 : 0;
        farOffAndCautioned += far && caution ? 1 : 0;
        truth.workloads().forEach((workload, simulated) -> {
            Percentiles tail = Objects.requireNonNull(simulated.sampled()).percentiles();
            if (!model.open()) {
                throughput.add(seed, solution.workload(workload).throughput(), simulated.throughput());
            }
            responseTime.add(seed, solution.workload(workload).responseTime(), simulated.responseTime());
            p95.add(seed, solution.percentilesOf(workload).p95(), tail.p95());
            p99.add(seed, solution.percentilesOf(workload).p99(), tail.p99());
        });
    }

    /** The largest error of any time, as a share of that at which it is far off. */
    static double shareOfBounds(Solution solution, Performance truth) {
        double largest = 0;
        for (Map.Entry<String, WorkloadResult> simulated : truth.workloads().entrySet()) {
            Percentiles tail =
                    Objects.requireNonNull(simulated.getValue().sampled()).percentiles();
            Percentiles solved = solution.percentilesOf(simulated.getKey());
            double ofMean = solution.workload(simulated.getKey()).responseTime()
                            / simulated.getValue().responseTime()
                    - 1;
            double ofTail = Math.max(Math.abs(solved.p95() / tail.p95() - 1), Math.abs(solved.p99() / tail.p99() - 1));
            largest = Math.max(largest, Math.max(Math.abs(ofMean) / FAR_MEAN, ofTail / FAR_PERCENTILE));
        }
        return largest;
    }

    static String cautions(List<SolverComparison> all) {
        return "Of %d models, %d were far off. There was a caution for %d of those, and for %d in all."
                .formatted(
                        all.stream().mapToInt(one -> one.solved).sum(),
                        all.stream().mapToInt(one -> one.farOff).sum(),
                        all.stream().mapToInt(one -> one.farOffAndCautioned).sum(),
                        all.stream().mapToInt(one -> one.cautioned).sum());
    }

    int unsettled() {
        return unsettled;
    }

    String row(boolean withSeeds) {
        return name + " | " + solved + (unsettled > 0 ? ", " + unsettled + " unsettled" : "") + " | "
                + Stream.of(throughput, responseTime, p95, p99)
                        .map(errors -> errors.describe(withSeeds))
                        .collect(Collectors.joining(" | "));
    }
}
