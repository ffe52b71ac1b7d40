package dev.headroom.builder;

import static dev.headroom.builder.Statistics.square;

import dev.headroom.builder.Structure.Service;
import dev.headroom.builder.Structure.Station;
import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The 90% intervals of demands and of the loads at which things fill. */
final class Intervals {
    /**
     * The doubt about capacity, as a standard error, per unit of utilization never seen. Demands may change with load by
     * too little to prove, and no number of light windows can rule that out.
     */
    private static final double UNSEEN = 0.05;

    /** A standard error beyond which no upper bound is claimed. */
    private static final double UNBOUNDED = 0.5;

    private Intervals() {}

    /** By workload, then resource. A pool's demand is its holding time, without queueing beneath it. */
    static Map<String, Map<String, Estimate>> demands(Fit fit) {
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
            Estimate estimate = new Estimate(seconds, seconds / hidden.high(), seconds / hidden.low());
            rows.get(c).put(fit.structure().freeName(HiddenQueue.NAME), estimate);
        }
        return demands;
    }

    static Estimate demand(List<DemandFit> parts, int workload) {
        double value = 0;
        double variance = 0;
        for (DemandFit part : parts) {
            value += part.demand(workload);
            variance += part.demandVariance(workload)
                    + square(UNSEEN * Math.min(1, part.typical()) * part.demand(workload));
        }
        double margin = Statistics.t90(parts.get(0).freedom()) * Math.sqrt(variance);
        return new Estimate(value, Math.max(0, value - margin), value + margin);
    }

    /**
     * The multiple of the load at which each resource or task fills, first to last.
     *
     * @param atMost the most that the first interval's low end may be, for reasons outside the fit
     */
    static Map<String, Estimate> limits(Fit fit, Load load, Model model, double atMost) {

        Map<String, Estimate> limits = new LinkedHashMap<>();
        for (Capacity.Limit limit : Solver.capacity(model).limits()) {
            if (Double.isFinite(limit.loadFactor()) && limit.loadFactor() > 0) {
                String cause = limit.waitsOn() == null ? limit.resource() : limit.waitsOn();
                limits.put(
                        limit.resource(),
                        around(fit, cause, load, limit.loadFactor()).times(limit.loadFactor()));
            }
        }
        HiddenQueue suspected = fit.calibration().suspected();
        double lowest = suspected == null ? atMost : Math.min(atMost, 1 / suspected.utilization(load.throughput()));
        limits.entrySet().stream()
                .findFirst()
                .ifPresent(first -> first.setValue(new Estimate(
                        first.getValue().value(),
                        Math.min(first.getValue().low(), lowest),
                        first.getValue().high())));
        return limits;
    }

    /** The relative standard error of the load at which a station fills, were its demands the same at any load. */
    static double capacityError(Fit fit, Station station, Load load) {
        List<DemandFit> parts = fit.partsOf(station);
        double work =
                parts.stream().mapToDouble(part -> part.work(load.throughput())).sum();
        if (work <= 0) {
            return Double.POSITIVE_INFINITY;
        }
        DemandFit own = parts.get(0);
        double[] gradient = perWork(load, work);
        double variance = parts.stream()
                .skip(1)
                .mapToDouble(part -> part.variance(gradient))
                .sum();
        gradient[gradient.length - 2] = 1 / Math.max(0.01, 1 - own.background());
        gradient[gradient.length - 1] = 1 / (1 + own.overhead());
        return Math.sqrt(variance + own.variance(gradient));
    }

    /** The interval around 1. */
    private static Estimate around(Fit fit, String name, Load load, double loadFactor) {
        Optional<Station> found = fit.structure().station(name);
        if (found.isPresent()) {
            Station station = found.get();
            DemandFit own = fit.of(station);
            double seen = own.typical() > 0 ? own.peak() / own.typical() * fit.usualUtilization(station) : 0;
            // Demands that were seen to change may go on to change in any way.
            double doubt = UNSEEN + own.overhead() / (1 + own.overhead()) / 3;
            Estimate estimate = widened(capacityError(fit, station, load), own.freedom(), doubt, seen);
            boolean open =
                    station.parallelism() != null && !station.parallelism().bounded();
            return open ? new Estimate(1, estimate.low(), null) : estimate;
        }
        for (Service service : fit.structure().services()) {
            if (Layers.taskName(fit.structure(), service).equals(name)) {
                DemandFit delay = Objects.requireNonNull(fit.services().get(service.name()))
                        .delay();
                double threads = service.threads() == null ? 1 : service.threads();
                double error = Math.sqrt(delay.variance(perWork(load, threads / loadFactor)));
                // Threads fill sooner as what they wait on slows, which the layered solver only approximates.
                return widened(error, delay.freedom(), 1.5 * UNSEEN, fit.usual().total() / load.total() / loadFactor);
            }
        }
        HiddenQueue hidden = fit.calibration().hidden();
        double margin = Statistics.Z90 * UNSEEN;
        return hidden == null
                ? Estimate.exactly(1)
                : new Estimate(
                        1,
                        Math.exp(-Math.hypot(Math.log(hidden.low()), margin)),
                        Math.exp(Math.hypot(Math.log(hidden.high()), margin)));
    }

    /** The doubt lies in the demand, and capacity is its inverse, so the interval reaches further up than down. */
    private static Estimate widened(double error, double freedom, double doubt, double seenUtilization) {
        double unseen = doubt * Statistics.clamp(1 - Statistics.orZero(seenUtilization), 0.1, 1);
        double margin = Math.sqrt(square(Statistics.t90(freedom) * error) + square(Statistics.Z90 * unseen));
        return new Estimate(
                1, 1 / (1 + margin), margin < Statistics.Z90 * UNBOUNDED ? Double.valueOf(1 / (1 - margin)) : null);
    }

    /** The gradient of the log of the work in the demands, with room for background and overhead. */
    private static double[] perWork(Load load, double work) {
        return Arrays.copyOf(
                Arrays.stream(load.throughput()).map(rate -> rate / work).toArray(), load.throughput().length + 2);
    }
}
