package dev.headroom.builder.uncertainty;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.DemandExtrapolation;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.model.ResponseTimeCalibration;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.solution.Capacity;

/** Adds to what was measured what is known of systems like it: how demands go on, and that threads run out. */
public final class PriorAdjustment {
    private PriorAdjustment() {}

    public static FittedSystem apply(
            FittedSystem measured, SaturationPrior prior, WindowHistory steady, double demonstrated) {
        FittedSystem fit = measured;
        for (Station station : measured.structure().stations()) {
            if (station.processor()) {
                fit = fit.with(station.name(), extrapolation(measured, station, prior));
            }
        }
        return withUnmeasuredThreads(withGrowthGoingOn(fit, steady), demonstrated);
    }

    /** The share of a replica's hardware threads that were never seen to share a core. Linux uses idle cores first. */
    static double unseenSharing(FittedSystem fit, Station station) {
        return fit.coresPerReplica(station) < 2
                ? 0
                : Statistics.clamp(2 * (1 - fit.of(station).peak()), 0, 1);
    }

    /**
     * How far the cores are taken for hardware threads, from 0 to 1. Where nothing says, a rise in demands hints at them in proportion to
     * its size, so that proving a slight rise moves the capacity only slightly.
     */
    static double presumedSharing(FittedSystem fit, Station station) {
        double threads = station.count().threadsPerCore();
        if (threads > 0) {
            return threads > 1 ? 1 : 0;
        }
        return Statistics.clamp(fit.of(station).overhead() / (Thresholds.HARDWARE_THREAD_SLOWDOWN - 1), 0, 1);
    }

    private static DemandExtrapolation extrapolation(FittedSystem fit, Station station, SaturationPrior prior) {
        DemandFit own = fit.of(station);
        double from = Statistics.clamp(own.peak(), Thresholds.DRIFT_UTILIZATION, Thresholds.NEARLY_FULL);
        double factor = 1;
        if (own.overhead() < 0 && !station.count().quota()) {
            // Under a quota the core still idles at saturation, so nothing more is saved.
            double saved = Math.exp(-prior.fall() * (1 - own.anchor()) / Math.max(1, fit.coresPerReplica(station)));
            factor = Math.min(1, saved * (1 + own.overhead() * own.anchor()) / (1 + own.overhead() * from));
        } else if (own.overhead() > 0) {
            // A rise levels off. It is taken to go on for as far again as it was seen.
            factor = (1 + own.overhead() * Math.min(1, 2 * from)) / (1 + own.overhead() * from);
        }
        if (presumedSharing(fit, station) > 0) {
            double sharing = Math.pow(
                    Thresholds.HARDWARE_THREAD_SLOWDOWN, unseenSharing(fit, station) * presumedSharing(fit, station));
            factor = factor > 1 ? Math.max(factor, sharing) : factor * sharing;
        }
        return new DemandExtrapolation(from, factor);
    }

    /** Growth without a knee is taken to go on for one more doubling of the users. It may stop at once, or go on for two. */
    private static FittedSystem withGrowthGoingOn(FittedSystem fit, WindowHistory steady) {
        HiddenQueue hidden = fit.calibration().hidden();
        ThroughputGrowth growth = hidden == null
                ? null
                : ThroughputGrowth.in(fit.structure(), steady).orElse(null);
        if (hidden == null || growth == null) {
            return fit;
        }
        double fitted = fit.usual().total()
                * Solver.capacity(fit.model(fit.usual().opened())).limits().stream()
                        .filter(limit -> limit.resource().equals(fit.hiddenName()))
                        .mapToDouble(Capacity.Limit::loadFactor)
                        .findFirst()
                        .orElseThrow();
        double capacity = Math.max(fitted, growth.afterDoublings(1));
        return fit.with(fit.calibration()
                .hiding(hidden.withCapacityTimes(capacity / fitted)
                        .withInterval(
                                Math.min(hidden.low() * fitted, growth.throughput()) / capacity,
                                Math.max(hidden.high() * fitted, growth.afterDoublings(2)) / capacity)));
    }

    /**
     * A service that mostly waits holds something meanwhile, and nothing measured says how many of those it has. If its
     * response times hint at a queue, that is taken. Otherwise the limit is as likely to lie in any doubling of the load
     * between what it has served and what its measured resources allow.
     */
    private static FittedSystem withUnmeasuredThreads(FittedSystem fit, double demonstrated) {
        ResponseTimeCalibration calibration = fit.calibration();
        if (calibration.hidden() != null || !fit.structure().services().isEmpty() || !mostlyWaits(fit)) {
            return fit;
        }
        HiddenQueue suspected = calibration.suspected();
        double measured = Solver.capacity(fit.model(fit.usual())).throughput();
        if (suspected != null) {
            return fit.with(calibration.hiding(suspected));
        }
        if (!(measured > 2 * demonstrated) || Double.isInfinite(measured) || demonstrated <= 0) {
            return fit;
        }
        double range = measured / demonstrated;
        double limit = Math.max(2, Math.sqrt(range)) * demonstrated;
        return fit.with(calibration.limitedAt(
                fit.usual().times(limit / fit.usual().total()),
                demonstrated * Math.pow(range, 0.05) / limit,
                Math.max(1, measured / limit),
                HiddenQueue.Source.PRESUMED));
    }

    private static boolean mostlyWaits(FittedSystem fit) {
        double delay = fit.calibration().waiting(fit.usual());
        double served = fit.resources().values().stream()
                .mapToDouble(own -> own.work(fit.usual().throughput()))
                .sum();
        return fit.usual().population() == 0 && delay > Thresholds.MOSTLY_WAITING * (delay + served);
    }
}
