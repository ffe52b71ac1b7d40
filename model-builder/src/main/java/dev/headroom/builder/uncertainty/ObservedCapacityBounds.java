package dev.headroom.builder.uncertainty;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.screening.ThroughputPlateau;
import dev.headroom.builder.screening.WindowScreening;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.solution.Capacity;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the system was seen to do, which overrules any estimate: capacity is at least what it delivered, and is the
 * throughput at which it stopped. The bounds go into the model, so a saved baseline keeps them.
 *
 * @param demonstrated the highest throughput that was served well
 * @param delivered by station, the most work per server that it got through; for a hidden queue, the most work
 * @param plateau null unless saturation was seen
 */
public record ObservedCapacityBounds(
        double demonstrated,
        Map<String, Double> delivered,
        @Nullable ThroughputPlateau plateau) {

    public static double demonstrated(SystemStructure structure, WindowScreening screening) {
        return Statistics.orZero(Statistics.quantile(TrafficMeasures.throughput(structure, screening.steady()), 1));
    }

    /** The windows are all of the evidence, since a system delivers what it completes however slowly. */
    public static ObservedCapacityBounds of(FittedSystem fit, WindowScreening screening, WindowHistory all) {
        ThroughputPlateau plateau = screening.plateau();
        Station full = plateau == null ? null : plateau.full();
        if (plateau != null && full != null && hottest(fit, full, plateau.load()) < 1 / Thresholds.MOST_DEMAND_RISE) {
            plateau = null;
        }
        WindowHistory history = plateau == null ? all : screening.steady();
        double[][] throughputs = history.throughputs(fit.structure().workloads());
        Map<String, Double> delivered = new LinkedHashMap<>();
        for (Station station : fit.structure().stations()) {
            double[] servers = station.servers(history);
            double[] busy = station.busy(history);
            double[] imbalance = station.imbalance(history);
            List<DemandFit> parts = fit.partsOf(station);
            double[] work = new double[history.size()];
            // Use that was forgotten belongs to a system that has since changed.
            Arrays.setAll(
                    work, i -> busy[i] >= 0 ? work(parts, throughputs[i]) * imbalance[i] / servers[i] : Double.NaN);
            delivered.put(station.name(), Statistics.orZero(Statistics.largest(work, Thresholds.WINDOWS_FOR_EVENT)));
        }
        HiddenQueue hidden = fit.calibration().hidden();
        if (hidden != null) {
            double[] fullness =
                    Arrays.stream(throughputs).mapToDouble(hidden::utilization).toArray();
            delivered.put(fit.hiddenName(), Statistics.largest(fullness, Thresholds.WINDOWS_FOR_EVENT));
        }
        return new ObservedCapacityBounds(demonstrated(fit.structure(), screening), delivered, plateau);
    }

    /** The fit, with every limit moved that these bounds contradict. */
    public FittedSystem impose(FittedSystem estimated) {
        FittedSystem fit = estimated;
        for (Capacity.Limit limit : limits(estimated, estimated.usual())) {
            double least = least(estimated, limit.resource(), estimated.usual());
            if (limit.waitsOn() == null && limit.loadFactor() < least) {
                fit = fit.withLimitTimes(limit.resource(), least / limit.loadFactor());
            }
        }
        return plateau == null ? fit : stoppingAt(plateau, fit);
    }

    /** The multiple of a load that one part has been seen to get through. */
    double least(FittedSystem fit, String name, OperatingLoad load) {
        Station station = fit.structure().station(name).orElse(null);
        HiddenQueue hidden = fit.calibration().hidden();
        double now = 0;
        if (station != null) {
            now = perServer(fit, station, load);
        } else if (hidden != null && plateau == null && name.equals(fit.hiddenName())) {
            now = hidden.utilization(load.throughput());
        }
        return now > 0 ? delivered.getOrDefault(name, 0.0) / now : 0;
    }

    /** The same, of the load at which something else stopped the system. */
    double leastAtPlateau(FittedSystem fit, String name, OperatingLoad load) {
        Station station = fit.structure().station(name).orElse(null);
        if (plateau == null || station == null) {
            return 0;
        }
        return Statistics.orZero((1 - Thresholds.SATURATION_NOISE)
                * perServer(fit, station, plateau.load())
                / perServer(fit, station, load));
    }

    private static double perServer(FittedSystem fit, Station station, OperatingLoad load) {
        return work(fit.partsOf(station), load.throughput())
                * fit.imbalance(station, load)
                / fit.servers(station, load);
    }

    private static FittedSystem stoppingAt(ThroughputPlateau plateau, FittedSystem estimated) {
        Station full = plateau.full();
        FittedSystem fit = estimated;
        if (full == null) {
            // A queue that is this many times slower than at rest is within that fraction of its capacity.
            double high = 1 / (1 - 1 / Math.max(Thresholds.SATURATED_SLOWNESS, Statistics.orZero(plateau.slowness())));
            fit = fit.with(fit.calibration()
                    .limitedAt(
                            plateau.load(),
                            1,
                            high,
                            plateau.refusing() ? HiddenQueue.Source.REFUSING : HiddenQueue.Source.SATURATED));
        }
        for (Capacity.Limit limit : limits(fit, plateau.load())) {
            boolean stopped = full != null && limit.resource().equals(full.name());
            if (stopped) {
                fit = fit.withLimitTimes(limit.resource(), 1 / limit.loadFactor());
            } else if (limit.waitsOn() == null && limit.loadFactor() < 1 - 1e-6) {
                fit = fit.withLimitTimes(limit.resource(), (1 + Thresholds.SATURATION_NOISE) / limit.loadFactor());
            }
        }
        return fit;
    }

    private static List<Capacity.Limit> limits(FittedSystem fit, OperatingLoad load) {
        return Solver.capacity(fit.model(load.opened())).limits().stream()
                .filter(limit -> limit.loadFactor() > 0 && Double.isFinite(limit.loadFactor()))
                .toList();
    }

    private static double hottest(FittedSystem fit, Station station, OperatingLoad load) {
        double servers = fit.servers(station, load);
        return fit.busy(station, load.throughput(), servers) * fit.imbalance(station, load) / servers;
    }

    private static double work(List<DemandFit> parts, double[] throughput) {
        double work = 0;
        for (DemandFit part : parts) {
            work += part.work(throughput);
        }
        return work;
    }
}
