package dev.headroom.solver.forecast;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.TrafficEvent;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.solver.change.Counts;
import dev.headroom.solver.curve.Bound;
import dev.headroom.solver.curve.Digits;
import dev.headroom.solver.curve.Doubt;
import dev.headroom.solver.curve.Loads;
import dev.headroom.solver.plan.Goal;
import dev.headroom.solver.plan.Sizing;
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
        PeakForecaster peaks, Model model, List<Bound> bounds, Doubt doubt, double burstFactor, Instant now) {
    private static final List<Integer> HORIZON_DAYS = List.of(7, 30, 90);
    private static final double ACCEPTED_RISK = 0.1;

    /** Empty without recent load, and for closed workloads, whose throughput stops rising at capacity. */
    static Optional<SaturationRisk> of(LoadHistory history, Model model, List<Bound> bounds, Doubt doubt) {
        PeakForecaster peaks = new PeakForecaster(history.peaks().logarithms());
        Map<String, Double> busiest =
                history.busiest(model.workloads().keySet()).loads();
        if (!peaks.hasRecentLoad() || Loads.anyClosed(model) || Loads.total(busiest) <= 0) {
            return Optional.empty();
        }
        Instant now = Instant.ofEpochSecond(history.hour() * LoadHistory.SECONDS_AN_HOUR);
        return Optional.of(
                new SaturationRisk(peaks, Loads.applied(model, busiest), bounds, doubt, history.burstFactor(), now));
    }

    Forecast addedTo(Forecast trend, List<TrafficEvent> announced) {
        List<Forecast.Event> events = announced.stream()
                .filter(event -> event.end().isAfter(now) && daysUntil(event.start()) <= Future.DAYS)
                .sorted(Comparator.comparing(TrafficEvent::start))
                .map(event -> judge(event, announced))
                .toList();
        double capacity = Solver.capacity(model).throughput();
        Map<String, Estimate> peak = new LinkedHashMap<>();
        Map<String, Double> probability = new LinkedHashMap<>();
        double chance = 0;
        for (int days : HORIZON_DAYS) {
            ComingPeak coming = peaks.within(days);
            Estimate highest = Digits.round(coming.estimate());
            chance = Math.max(chance, chanceAbove(coming, capacity));
            for (Forecast.Event event : events) {
                if (daysUntil(event.start()) <= days) {
                    highest = event.peak().value() > highest.value() ? event.peak() : highest;
                    chance = Math.max(chance, event.probability());
                }
            }
            peak.put(days + "d", highest);
            probability.put(days + "d", Digits.round(chance));
        }
        return trend.withPeak(peak, probability, Digits.orNull(capacity), Digits.round(burstFactor), events);
    }

    /** The event's factor multiplies the peak that is expected up to its time anyway, and so do those of events that overlap it. */
    private Forecast.Event judge(TrafficEvent event, List<TrafficEvent> all) {
        Map<String, Double> loads = new LinkedHashMap<>(Loads.of(model));
        for (TrafficEvent other : all) {
            if (other.equals(event)
                    || (other.start().isBefore(event.end()) && other.end().isAfter(event.start()))) {
                loads.replaceAll((workload, load) -> load
                        * (other.equals(event) ? other.factorFor(workload) : Math.max(1, other.factorFor(workload))));
            }
        }
        Model during = Loads.applied(model, loads);
        ComingPeak coming = peaks.within(Math.max(Day.WEEK, daysUntil(event.start())))
                .times(Loads.total(loads) / Loads.total(Loads.of(model)));
        Capacity capacity = Solver.capacity(during);
        double chance = chanceAbove(coming, capacity.throughput());
        boolean survived = chance < ACCEPTED_RISK;
        return new Forecast.Event(
                event.name(),
                event.start(),
                event.end(),
                Digits.round(coming.estimate()),
                Digits.orNull(capacity.throughput()),
                capacity.bottleneck().orElse(null),
                Digits.round(chance),
                survived,
                survived ? Map.of() : additions(during, coming));
    }

    /** Enough for the expected peak to leave the usual margin, and for the top of its band to fit. */
    private Map<String, Double> additions(Model during, ComingPeak coming) {
        Estimate peak = coming.estimate();
        double load = burstFactor
                * Math.max(peak.value(), Goal.PRUDENT_UTILIZATION * Objects.requireNonNull(peak.high()) / doubt.low());
        List<String> countable = Counts.names(during);
        Map<String, Double> add = new LinkedHashMap<>();
        Sizing.requiredServers(during.atLoad(load / Loads.total(Loads.of(during))), bounds)
                .forEach((name, required) -> {
                    double more = countable.contains(name) ? required - Counts.of(during, name) : 0;
                    if (more > 0) {
                        add.put(name, Digits.round(more));
                    }
                });
        return add;
    }

    private double chanceAbove(ComingPeak coming, double capacity) {
        if (capacity == Double.POSITIVE_INFINITY) {
            return 0;
        }
        return capacity > 0 ? coming.times(burstFactor).chanceAbove(capacity, doubt) : 1;
    }

    private int daysUntil(Instant moment) {
        return (int) Math.ceil(Duration.between(now, moment).toHours() / (double) Day.HOURS);
    }
}
