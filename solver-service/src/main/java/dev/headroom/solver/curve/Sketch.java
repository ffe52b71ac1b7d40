package dev.headroom.solver.curve;

import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A model solved from idle to near capacity.
 *
 * <p>Loads and throughputs are kept relative to capacity, where small changes of mix hardly show, so one sketch
 * serves many windows.
 *
 * @param loads in units of {@link #unit}
 * @param throughputs as shares of capacity
 */
public record Sketch(List<Double> loads, List<Double> throughputs, List<Double> overall, Map<String, Times> workloads) {
    private static final List<Double> SHARES =
            List.of(0.001, 0.15, 0.3, 0.42, 0.52, 0.61, 0.69, 0.76, 0.82, 0.87, 0.91, 0.94, 0.965, 0.985);

    /** Users can exceed the knee, where arrivals cannot. */
    private static final List<Double> PAST_THE_KNEE = List.of(1.05, 1.15, 1.3, 1.6, 2.0, 3.0);

    /** The 99th percentile is only worked out where an objective needs it. */
    public record Times(List<Double> mean, List<Double> p95, List<Double> p99) {
        public List<Double> of(Bound.Statistic statistic) {
            return switch (statistic) {
                case MEAN -> mean;
                case P95 -> p95;
                case P99 -> p99;
            };
        }
    }

    /** The multiple of the model's load that a sketch calls 1. */
    public static double unit(Model model, Capacity capacity) {
        return Loads.anyClosed(model) ? 1 / Loads.total(Loads.of(model)) : capacity.loadFactor();
    }

    /** The model must have traffic and a finite capacity. */
    public static Sketch of(Model model, Capacity capacity, List<Bound> bounds) {
        List<Double> shares = new ArrayList<>(SHARES);
        double knee = capacity.loadFactor();
        if (Loads.anyClosed(model)) {
            double light = SHARES.get(0);
            knee = light
                    * capacity.throughput()
                    / Solver.means(model.atLoad(light)).throughput();
            shares.addAll(PAST_THE_KNEE);
            if (knee * shares.get(shares.size() - 1) < 2) {
                shares.add(2.5 / knee);
            }
        }
        Sketch sketch = new Sketch(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new LinkedHashMap<>());
        model.workloads()
                .keySet()
                .forEach(name ->
                        sketch.workloads.put(name, new Times(new ArrayList<>(), new ArrayList<>(), new ArrayList<>())));
        for (double share : shares) {
            Model loaded = model.atLoad(share * knee);
            Performance means = Solver.means(loaded);
            if (!Double.isFinite(Loads.meanResponseTime(means))) {
                break;
            }
            sketch.loads.add(Digits.round(share * knee / unit(model, capacity)));
            sketch.throughputs.add(Digits.round(means.throughput() / capacity.throughput()));
            sketch.overall.add(Digits.round(Loads.meanResponseTime(means)));
            sketch.workloads.forEach((name, times) -> {
                for (Bound.Statistic statistic : Bound.Statistic.values()) {
                    if (statistic != Bound.Statistic.P99
                            || bounds.stream()
                                    .anyMatch(b -> b.statistic() == statistic
                                            && b.workload().equals(name))) {
                        times.of(statistic).add(Digits.round(statistic.of(loaded, means, name)));
                    }
                }
            });
        }
        return sketch;
    }

    public Line line(List<Double> seconds, double unit) {
        return new Line(loads.stream().map(load -> load * unit).toList(), seconds);
    }

    /** The multiple of the model's load at which a bound breaks. Every bound breaks when an open system saturates. */
    public @Nullable Estimate breaksAt(Bound bound, Model model, Capacity capacity, Doubt doubt) {
        Line line = line(
                Objects.requireNonNull(workloads.get(bound.workload())).of(bound.statistic()), unit(model, capacity));
        double saturation = Loads.anyClosed(model) ? Double.POSITIVE_INFINITY : capacity.loadFactor();
        double value = Math.min(saturation, line.crosses(bound.seconds()));
        if (Double.isInfinite(value)) {
            return null;
        }
        double error = 1 + doubt.responseTime();
        double high = Math.min(saturation, line.crosses(bound.seconds() * error));
        return Digits.round(new Estimate(
                value,
                Math.min(saturation, line.crosses(bound.seconds() / error)) * doubt.low(),
                high == 0 ? 0 : high * doubt.high()));
    }
}
