package dev.headroom.benchmarks.accuracy;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * Compares each method with the simulator on random models, and prints the tables of docs/accuracy.md.
 *
 * <p>With no arguments it runs every family. With families, such as {@code pools locks}, it runs those and also gives
 * the seed of each worst case. {@code pools open 9007} prints that model.
 */
public final class AccuracyStudy {
    private static final int MODELS = Integer.getInteger("models", 30);
    private static final long STEPS = Long.getLong("steps", 3_000_000);
    private static final long FIRST_SEED = Long.getLong("seed", 9000);
    private static final int CROWD = 300;
    private static final double NEAR_MISS = 2.0 / 3;
    private static final int LONGER = 8;

    private AccuracyStudy() {}

    public static void main(String[] arguments) {
        if (arguments.length == 3 && arguments[2].matches("\\d+")) {
            System.out.print(ModelFile.yaml(
                    family(arguments[0]).model(arguments[1].equals("open"), Long.parseLong(arguments[2]))));
            return;
        }
        boolean chosen = arguments.length > 0;
        List<ModelFamily> families =
                chosen ? Arrays.stream(arguments).map(AccuracyStudy::family).toList() : List.of(ModelFamily.values());
        List<SolverComparison> analysed = new ArrayList<>();
        for (boolean open : List.of(true, false)) {
            System.out.println(
                    "\n| " + (open ? "Open" : "Closed") + " | Method | Models | Throughput | Mean time | p95 | p99 |");
            System.out.println("|---|---|---|---|---|---|---|");
            for (ModelFamily family : families) {
                List<SolverComparison> comparisons = new ArrayList<>(List.of(SolverComparison.analytic()));
                if (!open) {
                    family.methods.forEach(method -> comparisons.add(SolverComparison.of(method)));
                }
                compare(family, open, FIRST_SEED, MODELS, STEPS, comparisons);
                analysed.add(comparisons.get(0));
                comparisons.forEach(row ->
                        System.out.println("| " + SpellingSuggestions.word(family) + " | " + row.row(chosen) + " |"));
            }
        }
        System.out.println("\n" + SolverComparison.cautions(analysed));
        System.out.println("\n| Family | Capacity |\n|---|---|");
        families.forEach(family -> System.out.println("| " + SpellingSuggestions.word(family) + " | "
                + capacity(family, FIRST_SEED, MODELS, STEPS / 2).describe(chosen) + " |"));
    }

    /** Leaves out the models on which the simulator itself is unsure by more than 10%. */
    static void compare(
            ModelFamily family,
            boolean open,
            long firstSeed,
            int models,
            long steps,
            List<SolverComparison> comparisons) {
        for (long seed = firstSeed; seed < firstSeed + models; seed++) {
            Model model = family.model(open, seed);
            Performance truth = simulated(model, seed, steps);
            for (SolverComparison comparison : isSure(truth) ? comparisons : List.<SolverComparison>of()) {
                comparison.add(seed, model, truth);
            }
        }
    }

    /**
     * The capacity for each model's first workload, against what a crowd of users who never rest gets through. It is alone,
     * except for any long requests, which come at the rate that they have at that capacity.
     */
    static RelativeErrors capacity(ModelFamily family, long firstSeed, int models, long steps) {
        RelativeErrors errors = new RelativeErrors();
        for (long seed = firstSeed; seed < firstSeed + models; seed++) {
            Model mix = family.model(false, seed);
            Workload first = mix.workloads().values().iterator().next();
            Model alone =
                    new Model(mix.resources(), Map.of("w", first.withIntensity(new Intensity.Open(0.01))), mix.tasks());
            Workload slow = mix.workloads().get(RandomModelParts.LONG);
            if (slow != null) {
                double rate = 0.01 * RandomModelParts.frequency(mix, RandomModelParts.LONG);
                alone = alone.with(RandomModelParts.LONG, slow.withIntensity(new Intensity.Open(rate)));
            }
            double factor = Solver.capacity(alone).loadFactor();
            Model crowded = alone.atLoad(factor).with("w", first.withIntensity(new Intensity.Closed(CROWD, 0)));
            errors.add(
                    seed,
                    0.01 * factor,
                    new Simulation(seed + 2, steps).solve(crowded).workload("w").throughput());
        }
        return errors;
    }

    /** Over hundreds of models, a short run's own worst error in a percentile is as large as the analysis's. So near misses get a longer one too. */
    private static Performance simulated(Model model, long seed, long steps) {
        Performance first = new Simulation(seed + 2, steps).solve(model);
        return isSure(first) && SolverComparison.shareOfBounds(Solver.analytically(model), first) > NEAR_MISS
                ? new Simulation(seed + 3, LONGER * steps).solve(model)
                : first;
    }

    private static boolean isSure(Performance truth) {
        return truth.converged()
                && truth.workloads().values().stream()
                        .allMatch(result ->
                                Objects.requireNonNull(result.sampled()).responseTimeMargin()
                                        <= 0.1 * result.responseTime());
    }

    private static ModelFamily family(String word) {
        return ModelFamily.valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
