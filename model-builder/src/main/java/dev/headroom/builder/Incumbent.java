package dev.headroom.builder;

import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.queueing.model.Model;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The baseline in force, and the rules by which a candidate takes its place.
 *
 * @param obstacles what keeps it from being validated; empty if it is
 * @param peak the highest total throughput in its evidence
 * @param extrapolates false where nothing speaks for more load than the peak
 * @param refutedFor the windows since held-out windows began to refute it; negative while they do not
 */
record Incumbent(
        int revision,
        Instant fittedAt,
        int windows,
        double peak,
        boolean extrapolates,
        Fit fit,
        List<Baseline.Check> checks,
        List<String> obstacles,
        List<String> cautions,
        int refutedFor) {

    /** Windows for which a validated baseline must stay refuted. An incident should pass within them. */
    static final int PATIENCE = 30;

    private static final double MORE_WINDOWS = 1.15;
    private static final double MORE_LOAD = 1.08;

    static Incumbent of(Candidate candidate, WindowHistory history, int revision) {
        return new Incumbent(
                revision,
                Instant.ofEpochMilli(history.endMillis()[history.size() - 1]),
                candidate.split().complete(),
                peak(candidate.fit(), history),
                candidate.extrapolates(),
                candidate.fit(),
                candidate.validation().checks(),
                candidate.obstacles(),
                Reasons.cautions(candidate.fit(), history),
                -1);
    }

    boolean validated() {
        return obstacles.isEmpty();
    }

    /**
     * The baseline after a refit. A validated one gives way only to a candidate that validates better: with smaller
     * errors on the same windows, or on a harder test. Otherwise it stands until it has been refuted for long.
     *
     * @param elapsed windows since the last refit
     */
    Incumbent challengedBy(Candidate candidate, WindowHistory history, int elapsed) {
        Incumbent successor = of(candidate, history, revision + 1);
        Validation recheck = Validation.of(fit, candidate.split());
        boolean better = successor.windows >= MORE_WINDOWS * windows
                || successor.peak >= MORE_LOAD * peak
                || (successor.fit.calibration().hidden() != null
                        && fit.calibration().hidden() == null)
                || !successor.fit.structure().sameShape(fit.structure())
                || candidate.validation().score() < recheck.score() - 0.15;
        if (!validated()) {
            boolean replaced =
                    better || candidate.validated() || !recheck.failures().isEmpty();
            return replaced ? successor : with(candidate.obstacles(), -1);
        }
        if (candidate.validated() && (better || recheck.refuted())) {
            return successor;
        }
        int refuted = !recheck.refuted() ? -1 : refutedFor < 0 ? 0 : refutedFor + elapsed;
        // No incident makes a system quicker, and a baseline of few windows has earned little patience.
        boolean withdrawn = recheck.farTooSlow()
                || outrun(candidate.split().heavier())
                || refuted >= Math.min(PATIENCE, windows / 2);
        return withdrawn ? successor : with(obstacles, refuted);
    }

    Baseline baseline(Load load, List<String> merged) {
        Model model = fit.model(load);
        boolean merging = !merged.isEmpty() && model.workloads().containsKey(WorkloadRoster.MERGED);
        return new Baseline(
                revision,
                fittedAt,
                windows,
                model,
                merging ? Map.of(WorkloadRoster.MERGED, merged) : Map.of(),
                Intervals.demands(fit),
                Intervals.limits(
                        fit,
                        load,
                        model,
                        extrapolates || load.total() == 0 ? Double.POSITIVE_INFINITY : peak / load.total()),
                peak,
                checks);
    }

    /** Whether the system has carried more than the hidden queue allows, which was only ever inferred. */
    private boolean outrun(WindowHistory heavier) {
        HiddenQueue hidden = fit.calibration().hidden();
        return hidden != null
                && hidden.utilization(Load.mean(fit.structure(), heavier).throughput()) > 1.02;
    }

    private Incumbent with(List<String> otherObstacles, int refuted) {
        return new Incumbent(
                revision, fittedAt, windows, peak, extrapolates, fit, checks, otherObstacles, cautions, refuted);
    }

    private static double peak(Fit fit, WindowHistory history) {
        return Arrays.stream(history.throughputs(fit.structure().workloads()))
                .mapToDouble(Statistics::sum)
                .max()
                .orElse(0);
    }
}
