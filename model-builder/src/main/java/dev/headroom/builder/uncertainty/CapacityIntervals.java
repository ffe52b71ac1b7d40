package dev.headroom.builder.uncertainty;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.solution.Capacity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The 90% intervals of a fit at one load, and the reasons for their width.
 *
 * @param limits the multiple of the load at which each resource or task fills, first to last
 * @param doubts the largest sources of doubt about the capacity, largest first
 * @param remedy what would remove the largest; null where that is a heavier load
 */
public record CapacityIntervals(
        Map<String, Estimate> limits,
        List<String> doubts,
        @Nullable String remedy) {
    private static final int DOUBTS_NAMED = 3;

    /**
     * The intervals of a fit's model.
     *
     * @param extrapolates false where nothing speaks for more load than was served
     */
    public static CapacityIntervals of(
            UncertaintySources source, OperatingLoad measured, Model model, boolean extrapolates) {
        FittedSystem fit = source.fit;
        ObservedCapacityBounds bounds = source.bounds;
        Capacity capacity = Solver.capacity(model);
        // Limits are multiples of the model's throughput, which for users is not the measured one.
        double modelled = capacity.throughput() / capacity.loadFactor() / measured.total();
        OperatingLoad load = modelled > 0 && Double.isFinite(modelled) ? measured.times(modelled) : measured;
        Map<String, Estimate> limits = new LinkedHashMap<>();
        List<UncertaintySource> named = new ArrayList<>();
        double first = Double.NaN;
        for (Capacity.Limit limit : capacity.limits()) {
            double factor = limit.loadFactor();
            if (!Double.isFinite(factor) || factor <= 0) {
                continue;
            }
            String cause = Objects.requireNonNullElse(limit.waitsOn(), limit.resource());
            List<UncertaintySource> uncertainties = new ArrayList<>(source.about(cause, load, factor));
            double served = Math.min(bounds.demonstrated() / load.total(), factor);
            if (limits.isEmpty()) {
                first = factor;
                uncertainties.addAll(source.aboutOtherLimits(load, factor));
                named.addAll(uncertainties);
            }
            Estimate interval = UncertaintySource.combined(uncertainties).times(factor);
            double low = limits.isEmpty() && !extrapolates ? served : interval.low();
            low = Math.min(
                    factor,
                    Math.max(low, Math.max(bounds.least(fit, cause, load), bounds.leastAtPlateau(fit, cause, load))));
            if (!limits.isEmpty()
                    && limit.waitsOn() == null
                    && low < limits.values().iterator().next().low()) {
                named.add(rival(limit.resource(), Math.log(first / low), uncertainties));
            }
            limits.put(limit.resource(), new Estimate(factor, low, interval.high()));
        }
        named.removeIf(uncertainty -> !(uncertainty.size() > Thresholds.SATURATION_NOISE));
        named.sort(Comparator.comparingDouble(UncertaintySource::size).reversed());
        List<String> doubts = new ArrayList<>();
        named.subList(0, Math.min(DOUBTS_NAMED, named.size()))
                .forEach(uncertainty -> doubts.add(uncertainty.words().get()));
        return new CapacityIntervals(
                limits,
                List.copyOf(doubts),
                named.isEmpty() ? null : named.get(0).remedy());
    }

    /** By workload, then resource. A pool's demand is its holding time, without queueing beneath it. */
    public static Map<String, Map<String, Estimate>> demands(FittedSystem fit) {
        Map<String, Map<String, Estimate>> demands = new LinkedHashMap<>();
        List<String> workloads = fit.structure().workloads();
        List<Map<String, Estimate>> rows = workloads.stream()
                .map(name -> demands.computeIfAbsent(name, key -> new LinkedHashMap<>()))
                .toList();
        for (Station station : fit.structure().stations()) {
            List<DemandFit> parts = fit.partsOf(station);
            for (int c = 0; c < rows.size(); c++) {
                rows.get(c).put(station.name(), demand(parts, c));
            }
        }
        HiddenQueue hidden = fit.calibration().hidden();
        for (int c = 0; hidden != null && c < rows.size(); c++) {
            double seconds = hidden.demands()[c];
            rows.get(c).put(fit.hiddenName(), new Estimate(seconds, seconds / hidden.high(), seconds / hidden.low()));
        }
        return Named.mapped(demands, (workload, row) -> Named.copy(row));
    }

    private static Estimate demand(List<DemandFit> parts, int workload) {
        double value = 0;
        double variance = 0;
        for (DemandFit part : parts) {
            value += part.demand(workload);
            variance += part.demandVariance(workload)
                    + Statistics.square(
                            Thresholds.UNPROVEN_OVERHEAD * Math.min(1, part.typical()) * part.demand(workload));
        }
        double margin = Statistics.t90(parts.get(0).freedom()) * Math.sqrt(variance);
        return new Estimate(value, Math.max(0, value - margin), value + margin);
    }

    /** A later limit that is so unsure that it sets the low end of the capacity. */
    private static UncertaintySource rival(String name, double down, List<UncertaintySource> uncertainties) {
        UncertaintySource largest = uncertainties.stream()
                .max(Comparator.comparingDouble(UncertaintySource::down))
                .orElse(new UncertaintySource(0, 0, "", null));
        return new UncertaintySource(
                down, 0, (name + " may fill first instead. " + largest.words().get()).strip(), largest.remedy());
    }
}
