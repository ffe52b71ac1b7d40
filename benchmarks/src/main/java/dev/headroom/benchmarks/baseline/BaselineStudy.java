package dev.headroom.benchmarks.baseline;

import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Learns baselines of seeded, simulated systems, and counts how often their 90% intervals hold the truth and how often
 * they report what did not happen. The arguments are the number of systems and the first seed.
 */
public final class BaselineStudy {
    private static final int WINDOWS = 120;

    /**
     * One system's result.
     *
     * @param capacityError relative, at the last mix
     * @param responseError the worst workload's, at 80% of capacity
     * @param falseUnobserved whether any assessment on the way had a hidden queue
     */
    record Outcome(
            RandomSystem system,
            int demands,
            int demandsCovered,
            boolean capacityCovered,
            double capacityError,
            double responseError,
            boolean validated,
            boolean falseDrift,
            boolean falseUnobserved) {}

    private BaselineStudy() {}

    public static void main(String[] arguments) {
        int systems = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
        List<Outcome> outcomes = run(arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0, systems);
        System.out.println("| Systems | Count | Demands covered | Capacity covered | Capacity error | Response error"
                + " | Validated | False drift | False `unobserved` |\n|---|---|---|---|---|---|---|---|---|");
        for (RandomSystem.Family family : RandomSystem.Family.values()) {
            print(
                    family.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    outcomes,
                    system -> system.family() == family);
        }
        print("fixed mix", outcomes, system -> system.mixSwing() == 0);
        print("constant demands", outcomes, system -> !system.bends());
        print("demands that bend", outcomes, RandomSystem::bends);
        print("all", outcomes, system -> true);
    }

    static List<Outcome> run(int firstSeed, int systems) {
        return IntStream.range(firstSeed, firstSeed + systems)
                .mapToObj(BaselineStudy::study)
                .toList();
    }

    static double demandCoverage(List<Outcome> outcomes) {
        return mean(outcomes, Outcome::demandsCovered) / mean(outcomes, Outcome::demands);
    }

    private static Outcome study(int seed) {
        RandomSystem system = RandomSystem.of(seed);
        List<Assessment> assessments =
                new SimulatedWindows(system, seed).replayInto(ModelBuilder.FACTORY.resume("study", null), WINDOWS);
        Assessment last = assessments.get(WINDOWS - 1);
        Baseline baseline = Objects.requireNonNull(last.baseline());
        List<Boolean> covered = new ArrayList<>();
        baseline.demands()
                .forEach((workload, demands) -> demands.forEach((resource, estimate) -> {
                    if (system.truth().resources().containsKey(resource)) {
                        covered.add(covers(estimate, system.demand(workload, resource)));
                    }
                }));
        Model truthNow = system.truth()
                .mapWorkloads((name, workload) ->
                        workload.withIntensity(baseline.model().workload(name).intensity()));
        double fills = Solver.capacity(truthNow, Solver.means(truthNow)).loadFactor();
        Estimate limit = baseline.limits().values().iterator().next();
        return new Outcome(
                system,
                covered.size(),
                Collections.frequency(covered, true),
                covers(limit, fills),
                Math.abs(limit.value() / fills - 1),
                responseError(baseline.model().atLoad(0.8 * fills), truthNow.atLoad(0.8 * fills)),
                last.status() == Status.VALIDATED,
                assessments.stream().anyMatch(assessment -> !assessment.drifts().isEmpty()),
                assessments.stream()
                        .map(Assessment::baseline)
                        .anyMatch(
                                each -> each != null && each.model().resources().containsKey("unobserved")));
    }

    private static double responseError(Model learned, Model truth) {
        Performance predicted = Solver.means(learned);
        return Solver.means(truth).workloads().entrySet().stream()
                .mapToDouble(each -> Math.abs(predicted.workload(each.getKey()).responseTime()
                                / each.getValue().responseTime()
                        - 1))
                .map(error -> Math.min(1, error))
                .max()
                .orElseThrow();
    }

    static boolean covers(Estimate estimate, double truth) {
        return estimate.low() <= truth && (estimate.high() == null || truth <= estimate.high());
    }

    private static void print(String name, List<Outcome> all, Predicate<RandomSystem> kept) {
        List<Outcome> some =
                all.stream().filter(outcome -> kept.test(outcome.system)).toList();
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.0f%% | %.0f%% | %.1f%% | %.1f%% | %d | %d | %d |%n",
                name,
                some.size(),
                100 * demandCoverage(some),
                100 * mean(some, outcome -> outcome.capacityCovered ? 1 : 0),
                100 * mean(some, Outcome::capacityError),
                100 * mean(some, Outcome::responseError),
                some.stream().filter(Outcome::validated).count(),
                some.stream().filter(Outcome::falseDrift).count(),
                some.stream().filter(Outcome::falseUnobserved).count());
    }

    private static double mean(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
        return outcomes.stream().mapToDouble(figure).average().orElse(Double.NaN);
    }
}
