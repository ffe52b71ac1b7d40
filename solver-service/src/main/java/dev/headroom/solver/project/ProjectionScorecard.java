package dev.headroom.solver.project;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.ProjectionScore;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The verification phase of the modelling cycle (Lazowska et al. 1984, section 2.2).
 *
 * <p>A validated baseline is set aside unchanged. Each time load stays in a further step beyond all that it had seen,
 * its projection for those windows is compared with them.
 */
record ProjectionScorecard(@Nullable EarlierBaseline promise, List<Trial> trials, List<ProjectionScore> score) {
    static final ProjectionScorecard BLANK = new ProjectionScorecard(null, List.of(), List.of());

    private static final double STEP = 1.15;
    private static final int WINDOWS_A_TRIAL = 5;
    private static final int KEPT = 12;
    private static final Duration SHELF_LIFE = Duration.ofDays(90);

    record EarlierBaseline(int revision, Instant made, double peakThroughput, Model model) {}

    /** Sums over the windows of one step. A time is 0 where a window's was unmeasured or unbounded. */
    record Trial(
            int step,
            String resource,
            int windows,
            double throughput,
            ProjectionScore.Outcome busy,
            ProjectionScore.Outcome time) {
        Trial plus(Trial other) {
            return new Trial(
                    step,
                    resource,
                    windows + other.windows,
                    throughput + other.throughput,
                    sum(busy, other.busy),
                    sum(time, other.time));
        }

        private static ProjectionScore.Outcome sum(ProjectionScore.Outcome a, ProjectionScore.Outcome b) {
            return new ProjectionScore.Outcome(a.projected() + b.projected(), a.measured() + b.measured());
        }
    }

    ProjectionScorecard after(Assessment assessment, WindowTraffic traffic) {
        Instant now = assessment.window().end();
        Baseline baseline = assessment.baseline();
        if (promise != null
                && assessment.drifts().isEmpty()
                && now.isBefore(promise.made().plus(SHELF_LIFE))
                && (baseline == null || knowsAllOf(promise.model(), baseline.model()))) {
            return tried(promise, assessment.window(), traffic);
        }
        boolean fit = baseline != null
                && assessment.status() == Assessment.Status.VALIDATED
                && assessment.drifts().isEmpty();
        return new ProjectionScorecard(
                baseline != null && fit
                        ? new EarlierBaseline(baseline.revision(), now, baseline.peakThroughput(), baseline.model())
                        : null,
                List.of(),
                score);
    }

    private static boolean knowsAllOf(Model promised, Model current) {
        return promised.workloads().keySet().containsAll(current.workloads().keySet());
    }

    private ProjectionScorecard tried(EarlierBaseline promised, Window window, WindowTraffic traffic) {
        double beyond = traffic.throughput() / promised.peakThroughput();
        if (!traffic.complete() || beyond < STEP || !Double.isFinite(beyond)) {
            return this;
        }
        int step = (int) (StrictMath.log(beyond) / StrictMath.log(STEP));
        Trial earlier =
                trials.stream().filter(t -> t.step() == step).findFirst().orElse(null);
        Trial one = earlier != null && earlier.windows() >= WINDOWS_A_TRIAL
                ? null
                : trial(promised, step, earlier, window, traffic);
        if (one == null) {
            return this;
        }
        Trial sum = earlier == null ? one : earlier.plus(one);
        List<Trial> all = new ArrayList<>(trials);
        all.remove(earlier);
        all.add(sum);
        List<ProjectionScore> results = new ArrayList<>(score);
        if (sum.windows() == WINDOWS_A_TRIAL) {
            results.add(new ProjectionScore(
                    window.end(),
                    promised.revision(),
                    Rounding.round(sum.throughput() / WINDOWS_A_TRIAL),
                    Rounding.round(sum.throughput() / WINDOWS_A_TRIAL / promised.peakThroughput()),
                    sum.resource(),
                    mean(sum.busy()),
                    sum.time().measured() > 0 ? mean(sum.time()) : null));
        }
        return new ProjectionScorecard(
                promise, all, List.copyOf(results.subList(Math.max(0, results.size() - KEPT), results.size())));
    }

    private static @Nullable Trial trial(
            EarlierBaseline promised, int step, @Nullable Trial earlier, Window window, WindowTraffic traffic) {
        Model model = traffic.on(promised.model());
        String busiest = null;
        double measured = 0;
        for (Map.Entry<String, ResourceReading> entry : window.resources().entrySet()) {
            Resource resource = model.resources().get(entry.getKey());
            Double servers = entry.getValue().servers();
            Double utilization = entry.getValue().utilization();
            if (resource == null
                    || resource.kind() == Resource.Kind.DELAY
                    || !resource.speedup().isEmpty()
                    || (entry.getValue().serversAssumed() && !Objects.equals(servers, resource.servers()))) {
                continue;
            }
            if (servers != null && servers > 0 && resource.kind() != Resource.Kind.LOCK) {
                model = model.with(entry.getKey(), resource.withServers(servers));
            }
            if (utilization != null
                    && utilization > measured
                    && (earlier == null || earlier.resource().equals(entry.getKey()))) {
                busiest = entry.getKey();
                measured = utilization;
            }
        }
        if (busiest == null) {
            return null;
        }
        Performance means = Solver.means(model);
        double projected = WorkloadIntensities.meanResponseTime(means);
        Double time = traffic.meanResponseTime();
        return new Trial(
                step,
                busiest,
                1,
                traffic.throughput(),
                new ProjectionScore.Outcome(
                        means.resource(busiest).utilization()
                                / model.resource(busiest).hottestLoad(),
                        measured),
                time != null && Double.isFinite(projected)
                        ? new ProjectionScore.Outcome(projected, time)
                        : new ProjectionScore.Outcome(0, 0));
    }

    private static ProjectionScore.Outcome mean(ProjectionScore.Outcome sum) {
        return new ProjectionScore.Outcome(
                Rounding.round(sum.projected() / WINDOWS_A_TRIAL), Rounding.round(sum.measured() / WINDOWS_A_TRIAL));
    }
}
