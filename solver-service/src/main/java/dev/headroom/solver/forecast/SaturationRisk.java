package dev.headroom.solver.forecast;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.TrafficEvent;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.solver.change.ServerCounts;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import dev.headroom.solver.plan.AutoscalerSizing;
import dev.headroom.solver.plan.PlanGoal;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Holds the coming peaks, and those of announced events, against capacity.
 *
 * @param model at the loads of the latest busy hour
 * @param burstFactor how many times a busy hour's mean its busiest window brings
 */
record SaturationRisk(
        PeakForecaster peaks,
        Model model,
        List<ResponseTimeBound> bounds,
        CapacityUncertainty uncertainty,
        double burstFactor,
        Instant now) {
    private static final List<Integer> HORIZON_DAYS = List.of(7, 30, 90);
    private static final double ACCEPTED_RISK = 0.1;

    /** Empty without recent load, and for closed workloads, whose throughput stops rising at capacity. */
    static Optional<SaturationRisk> of(
            LoadHistory history, Model model, List<ResponseTimeBound> bounds, CapacityUncertainty uncertainty) {
        PeakForecaster peaks = new PeakForecaster(history.peaks().logarithms());
        Map<String, Double> busiest =
                history.busiest(model.workloads().keySet()).loads();
        if (!peaks.hasRecentLoad() || WorkloadIntensities.anyClosed(model) || WorkloadIntensities.total(busiest) <= 0) {
            return Optional.empty();
        }
        Instant now = Instant.ofEpochSecond(history.hour() * LoadHistory.SECONDS_AN_HOUR);
        return Optional.of(new SaturationRisk(
                peaks, WorkloadIntensities.applied(model, busiest), bounds, uncertainty, history.burstFactor(), now));
    }

    Forecast addedTo(Forecast trend, List<TrafficEvent> announced) {
        List<Forecast.Event> events = announced.stream()
                .filter(event -> event.end().isAfter(now) && daysUntil(event.start()) <= WorkloadForecasts.DAYS)
                .sorted(Comparator.comparing(TrafficEvent::start))
                .map(event -> judge(event, announced))
                .toList();
        double capacity = Solver.capacity(model).throughput();
        Map<String, Estimate> peak = new LinkedHashMap<>();
        Map<String, Double> probability = new LinkedHashMap<>();
        double chance = 0;
        for (int days : HORIZON_DAYS) {
            PeakDistribution coming = peaks.within(days);
            Estimate highest = Rounding.round(coming.estimate());
            chance = Math.max(chance, chanceAbove(coming, capacity));
            for (Forecast.Event event : events) {
                if (daysUntil(event.start()) <= days) {
                    highest = higherOf(highest, event.peak());
                    chance = Math.max(chance, event.probability());
                }
            }
            peak.put(days + "d", highest);
            probability.put(days + "d", Rounding.round(chance));
        }
        return trend.withPeak(peak, probability, Rounding.orNull(capacity), Rounding.round(burstFactor), events);
    }

    /** An event may bring the likeliest peak, while the ordinary days of a longer time still reach higher. */
    private static Estimate higherOf(Estimate one, Estimate other) {
        return new Estimate(
                Math.max(one.value(), other.value()),
                Math.max(one.low(), other.low()),
                Math.max(Objects.requireNonNull(one.high()), Objects.requireNonNull(other.high())));
    }

    /** The event's factor multiplies the peak that is expected up to its time anyway, and so do those of events that overlap it. */
    private Forecast.Event judge(TrafficEvent event, List<TrafficEvent> all) {
        Map<String, Double> loads = new LinkedHashMap<>(WorkloadIntensities.of(model));
        for (TrafficEvent other : all) {
            if (other.equals(event)
                    || (other.start().isBefore(event.end()) && other.end().isAfter(event.start()))) {
                loads.replaceAll((workload, load) -> load
                        * (other.equals(event) ? other.factorFor(workload) : Math.max(1, other.factorFor(workload))));
            }
        }
        Model during = WorkloadIntensities.applied(model, loads);
        PeakDistribution coming = peaks.within(Math.max(DailyLoad.WEEK, daysUntil(event.start())))
                .times(WorkloadIntensities.total(loads) / WorkloadIntensities.total(WorkloadIntensities.of(model)));
        Capacity capacity = Solver.capacity(during);
        double chance = chanceAbove(coming, capacity.throughput());
        boolean survived = chance < ACCEPTED_RISK;
        return new Forecast.Event(
                event.name(),
                event.start(),
                event.end(),
                Rounding.round(coming.estimate()),
                Rounding.orNull(capacity.throughput()),
                capacity.bottleneck().orElse(null),
                Rounding.round(chance),
                survived,
                survived ? Map.of() : additions(during, coming));
    }

    /** Enough for the expected peak to leave the usual margin, and for the top of its band to fit. */
    private Map<String, Double> additions(Model during, PeakDistribution coming) {
        Estimate peak = coming.estimate();
        double load = burstFactor
                * Math.max(
                        peak.value(),
                        PlanGoal.PRUDENT_UTILIZATION * Objects.requireNonNull(peak.high()) / uncertainty.low());
        List<String> countable = ServerCounts.names(during);
        Map<String, Double> add = new LinkedHashMap<>();
        AutoscalerSizing.requiredServers(
                        during.atLoad(load / WorkloadIntensities.total(WorkloadIntensities.of(during))), bounds)
                .forEach((name, required) -> {
                    double more = countable.contains(name) ? required - ServerCounts.of(during, name) : 0;
                    if (more > 0) {
                        add.put(name, Rounding.round(more));
                    }
                });
        return add;
    }

    private double chanceAbove(PeakDistribution coming, double capacity) {
        if (capacity == Double.POSITIVE_INFINITY) {
            return 0;
        }
        return capacity > 0 ? coming.times(burstFactor).chanceAbove(capacity, uncertainty) : 1;
    }

    private int daysUntil(Instant moment) {
        return (int) Math.ceil(Duration.between(now, moment).toHours() / (double) DailyLoad.HOURS);
    }
}
