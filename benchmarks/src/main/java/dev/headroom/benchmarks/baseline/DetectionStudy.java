package dev.headroom.benchmarks.baseline;

import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Drift;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The other side of {@link BaselineStudy}: how often a real release, or a real queue without a metric, is found. The
 * arguments are the number of systems for each and the first seed.
 */
public final class DetectionStudy {
    private static final int WINDOWS = 180;
    private static final int RELEASED_AT = 90;
    private static final int PROMPTLY = 20;

    /**
     * What came of a release that made one workload cost the database two to four times as much.
     *
     * @param named whether that workload and resource were reported promptly
     * @param alone whether nothing else was reported at any time
     */
    record Release(boolean named, boolean alone, boolean validatedAgain) {}

    /** What came of a queue that was about two thirds full at the peaks. */
    record Hidden(boolean named, boolean covered, double capacityError) {}

    private DetectionStudy() {}

    public static void main(String[] arguments) {
        int systems = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 60;
        int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
        List<Release> releases = IntStream.range(first, first + systems)
                .mapToObj(DetectionStudy::release)
                .toList();
        System.out.printf(
                "%d releases: %d named within %d windows, %d with nothing else reported, %d validated again%n",
                systems,
                releases.stream().filter(Release::named).count(),
                PROMPTLY,
                releases.stream().filter(Release::alone).count(),
                releases.stream().filter(Release::validatedAgain).count());
        List<Hidden> all = IntStream.range(first, first + systems)
                .mapToObj(DetectionStudy::hidden)
                .toList();
        List<Hidden> found = all.stream().filter(Hidden::named).toList();
        System.out.printf(
                Locale.ROOT,
                "%d hidden queues: %d named as the bottleneck, with a mean capacity error of %.1f%%; %d covered%n",
                systems,
                found.size(),
                100
                        * found.stream()
                                .mapToDouble(Hidden::capacityError)
                                .average()
                                .orElse(Double.NaN),
                all.stream().filter(Hidden::covered).count());
    }

    static Release release(int seed) {
        RandomSystem system = RandomSystem.of(RandomSystem.Family.TIERS, seed);
        Model before = system.truth();
        String workload = Collections.max(
                before.workloads().keySet(),
                Comparator.comparingDouble(
                        name -> Solver.means(before).resource("db").shares().getOrDefault(name, 0.0)));
        double seconds = system.demand(workload, "db") * new SplittableRandom(seed).nextDouble(2, 4);
        Model after = before.with(workload, before.workload(workload).withDemand("db", seconds));
        // The release is to slow the system, not to stop it.
        double load = Math.min(1, 0.45 * Solver.capacity(after).loadFactor());
        SimulatedWindows recorder = new SimulatedWindows(system.with(before.atLoad(load)), seed);
        Stage<Window, Assessment> builder = ModelBuilder.FACTORY.resume("study", null);
        List<Assessment> early = recorder.replayInto(builder, RELEASED_AT);
        recorder.release(after.atLoad(load));
        List<Assessment> soon = recorder.replayInto(builder, PROMPTLY);
        List<Assessment> late = recorder.replayInto(builder, WINDOWS - RELEASED_AT - PROMPTLY);
        Predicate<Drift> right =
                drift -> drift.workload().equals(workload) && drift.resource().equals("db");
        List<Drift> all =
                Stream.of(early, soon, late).flatMap(DetectionStudy::drifts).toList();
        return new Release(
                drifts(soon).anyMatch(right),
                all.size() <= 1 && all.stream().allMatch(right),
                late.get(late.size() - 1).status() == Assessment.Status.VALIDATED);
    }

    static Hidden hidden(int seed) {
        RandomSystem system = RandomSystem.of(RandomSystem.Family.TIERS, seed);
        SplittableRandom random = new SplittableRandom(seed);
        int servers = random.nextInt(4) == 0 ? 4 : 1;
        double capacity = Solver.capacity(system.truth()).throughput() * random.nextDouble(0.45, 0.75);
        Demand visit = Demand.of(servers / capacity);
        Demand asked = random.nextBoolean() ? visit : visit.withVariance(0);
        Model unscaled = system.truth()
                .with(
                        RandomSystem.HIDDEN,
                        Resource.of(Resource.Kind.QUEUE).withServers(servers).withScheduling(Resource.Scheduling.FCFS))
                .mapWorkloads(
                        (name, workload) -> workload.withWork(workload.work().with(RandomSystem.HIDDEN, asked)));
        Model truth = unscaled.atLoad(0.45 * Solver.capacity(unscaled).loadFactor());
        List<Assessment> assessments = new SimulatedWindows(system.with(truth), seed)
                .replayInto(ModelBuilder.FACTORY.resume("study", null), WINDOWS);
        Baseline baseline = Objects.requireNonNull(assessments.get(WINDOWS - 1).baseline());
        Map.Entry<String, Estimate> first =
                baseline.limits().entrySet().iterator().next();
        Estimate estimate =
                first.getValue().times(Solver.means(baseline.model()).throughput());
        return new Hidden(
                first.getKey().equals("unobserved"),
                BaselineStudy.covers(estimate, capacity),
                Math.abs(estimate.value() / capacity - 1));
    }

    private static Stream<Drift> drifts(List<Assessment> assessments) {
        return assessments.stream().flatMap(assessment -> assessment.drifts().stream());
    }
}
