package dev.headroom.builder.validation;

import static dev.headroom.builder.numerics.NumberText.format;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.evidence.WindowObservation;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.validation.HoldOutValidation.Trial;
import dev.headroom.contracts.window.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Says in plain words why a baseline is what it is, and what would help. */
public final class StatusReasons {

    private static final int MOST_LISTED = 4;

    private StatusReasons() {}

    /** What keeps a fit from being validated. */
    public static List<String> obstacles(
            FittedSystem fit, WindowHistory history, HoldOutSplit split, HoldOutValidation validation) {
        List<String> reasons = new ArrayList<>(MetricContradictions.in(fit.structure(), history));
        if (split.complete() < Thresholds.WINDOWS_FOR_VALIDATION) {
            reasons.add(format(
                    "Validation needs %d usable windows of the system as it is now; there are %d so far.",
                    Thresholds.WINDOWS_FOR_VALIDATION, split.complete()));
            return reasons;
        }
        if (!split.testable()) {
            reasons.add(format(
                    "The load has hardly varied: the heaviest windows are %.0f%% above the rest, counting noise aside, so nothing shows what more"
                            + " traffic does. A busier or a quieter period would.",
                    100 * Math.max(0, split.reach() - 1)));
        }
        Optional<Station> busiest = fit.busiestFirst().stream().findFirst();
        if (busiest.isEmpty()) {
            reasons.add("No measured resource can fill. Add a CPU, a disk or a pool.");
        } else if (fit.capacityError(busiest.get(), fit.usual()) > Thresholds.MOST_CAPACITY_ERROR
                && fit.calibration().hidden() == null) {
            reasons.add(format(
                    "The use of %s barely follows the requests. A wider range of load would help, or a workload for"
                            + " whatever else runs there.",
                    busiest.get().name()));
        } else if (split.testable() && validation.trials().stream().noneMatch(Trial::essential)) {
            reasons.add("The heaviest windows lack the measurements to test the model on.");
        }
        HiddenQueue hidden = fit.calibration().hidden();
        if (hidden != null && hidden.source() == HiddenQueue.Source.PRESUMED) {
            reasons.add(
                    "Requests mostly wait, and no metric says how many threads or connections can wait at once. The limit"
                            + " named unobserved is a guess. Add them as a pool, or scrape a proxy in front of the service.");
        }
        busiest.filter(station -> station.held()
                        && station.count().high() > 2 * station.count().low())
                .ifPresent(station -> reasons.add(station.name()
                        + " has hardly made a request wait, so its size is a guess. Set its size in a config."));
        reasons.addAll(misses(validation.failures()));
        return reasons;
    }

    /** The worst of the failed trials. */
    private static List<String> misses(List<Trial> failures) {
        return failures.stream()
                .sorted(Comparator.comparingDouble(trial -> -Math.abs(trial.error()) / trial.tolerance()))
                .limit(MOST_LISTED)
                .map(trial -> format(
                        "The %s of %s is predicted %.0f%% too %s on heavier windows, where %.0f%% is allowed. %s",
                        trial.quantity().words,
                        trial.name(),
                        // Rounded up, so that a near miss does not read as just what is allowed.
                        Math.ceil(100 * Math.abs(trial.error())),
                        trial.error() > 0 ? "high" : "low",
                        100 * trial.allowed(),
                        remedy(trial)))
                .toList();
    }

    /** What a user should know even of a validated baseline. */
    public static List<String> cautions(FittedSystem fit, WindowHistory history) {
        List<String> reasons = new ArrayList<>();
        HiddenQueue hidden = fit.calibration().hidden();
        if (hidden != null && hidden.source() == HiddenQueue.Source.SATURATED) {
            reasons.add(
                    "Throughput was seen to stop while no measured resource was full, so the model has a queue named"
                            + " unobserved. Add metrics for locks, pools and downstream services to name it.");
        } else if (hidden != null && hidden.source() == HiddenQueue.Source.REFUSING) {
            reasons.add(
                    "Requests beyond this throughput were refused while no measured resource was full, so the model has a"
                            + " queue named unobserved. Look for a rate limit, a circuit breaker or a bounded queue.");
        } else if (hidden != null && hidden.source() == HiddenQueue.Source.INFERRED) {
            reasons.add("Response times grow with load more than any measured resource explains, so the model has a"
                    + " queue named unobserved. Add metrics for locks, pools and downstream services to name it.");
        }
        double waiting = implausibleWait(fit);
        if (waiting > 0) {
            reasons.add("Requests seem to take hundreds of times as long as the work that they cause. "
                    + TimeUnitHint.forResponseTime(waiting));
        }
        if (fit.calibration().suspected() != null) {
            reasons.add(
                    "Response times grow with load faster than theory expects. Either arrivals come in bursts, or something without a"
                            + " metric is filling up; the low end of the capacity allows for that. Heavier load would tell.");
        }
        if (fit.structure().workloads().stream()
                .allMatch(name -> history.count(EvidenceColumn.Measure.RESPONSE_TIME.of(name)) == 0)) {
            reasons.add("No response times are measured, so those projected leave out plain delay, and a limit without"
                    + " a metric would go unnoticed. Add timeSpent or responseTime.");
        }
        fit.busiestFirst().stream()
                .limit(1)
                .filter(station -> confounded(fit.of(station), fit.usual()))
                .forEach(station -> reasons.add(format(
                        "The mix has varied too little to tell single demands at %s apart. Capacity at this mix is"
                                + " surer than at any other.",
                        station.name())));
        for (Station station : fit.structure().stations()) {
            double imbalance = fit.imbalance(station, fit.usual());
            if (imbalance >= Thresholds.HOT_REPLICA) {
                reasons.add(format(
                        "One replica of %s takes %.1f times an even share, and fills before the others. Even balancing"
                                + " would raise its limit by as much.",
                        station.name(), imbalance));
            }
            if (station.parallelism() != null && !station.parallelism().bounded()) {
                reasons.add(format(
                        "%s serves at least %d requests at once and was never seen to slow down, so its limit may be"
                                + " far higher than shown.",
                        station.name(), station.parallelism().servers()));
            }
        }
        return reasons;
    }

    /** Resources whose limits cannot be known from this window's description, and might decide the answer. */
    public static List<String> blindSpots(FittedSystem fit, Window window) {
        List<String> reasons = new ArrayList<>();
        for (String name : window.resources().keySet()) {
            if (fit.structure().station(name).isEmpty()) {
                reasons.add(name + " is not in the model for lack of data, and may be the real limit.");
            }
        }
        return reasons;
    }

    public static List<String> missing(Window window) {
        List<String> reasons = new ArrayList<>();
        window.missing()
                .subList(0, Math.min(2 * MOST_LISTED, window.missing().size()))
                .forEach(gap -> reasons.add(
                        gap.reason().startsWith(gap.name()) ? gap.reason() : gap.name() + ": " + gap.reason()));
        return reasons;
    }

    /** The wait of a request, if a thousandth of it would still leave room for the measured work; otherwise 0. */
    private static double implausibleWait(FittedSystem fit) {
        double[] throughput = fit.usual().throughput();
        double work = fit.resources().values().stream()
                .mapToDouble(own -> own.work(throughput))
                .sum();
        HiddenQueue hidden = fit.calibration().hidden();
        double waiting = fit.calibration().waiting(fit.usual())
                + (hidden == null ? 0 : Statistics.dot(hidden.demands(), throughput));
        return waiting > fit.usual().total() && waiting / 1000 > work / 2
                ? waiting / fit.usual().total()
                : 0;
    }

    /** Why the latest windows cannot be learned from as they are. */
    public static List<String> faults(Window window) {
        double failing = WindowObservation.failingShare(window);
        return failing > Thresholds.OUTAGE
                ? List.of(format(
                        "%.0f%% of the requests are failing. Capacity counts successful ones, and an outage teaches nothing about their cost.",
                        100 * failing))
                : List.of();
    }

    /** @param windows those that were left out for such work, which has ended */
    public static List<String> otherWork(boolean goingOn, int windows) {
        if (goingOn) {
            return List.of(
                    "Work that no request causes, such as a job or a neighbour, is running. The capacity is what it leaves.");
        }
        return windows == 0
                ? List.of()
                : List.of(format(
                        "Work that no request causes, such as a job or a warm-up, came and went in %d windows. Capacity is lower than shown while it runs.",
                        windows));
    }

    public static String severalWorkers() {
        return "Its counters keep falling without a restart, so no rate can be trusted. Several worker processes probably answer"
                + " on one port in turn. Turn on the client library's multiprocess or cluster mode, or scrape each worker on a port of its own.";
    }

    private static boolean confounded(DemandFit fit, OperatingLoad load) {
        double work = fit.work(load.throughput());
        return load.throughput().length > 1
                && IntStream.range(0, load.throughput().length)
                        .anyMatch(c -> Math.sqrt(fit.demandVariance(c)) * load.throughput()[c] > 0.1 * work);
    }

    private static String remedy(Trial trial) {
        if (trial.quantity() == HoldOutValidation.Quantity.UTILIZATION) {
            return "Demands change with load, or some traffic has no workload.";
        }
        boolean slowerThanPredicted =
                (trial.quantity() == HoldOutValidation.Quantity.RESPONSE_TIME) == (trial.error() < 0);
        return slowerThanPredicted
                ? "Something without a metric may be filling up."
                : "The system copes better than its lighter windows suggest. More windows at high load would help.";
    }
}
