package dev.headroom.solver.curve;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.AccuracyCautions;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.NumberList;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A model solved from idle to near capacity.
 *
 * <p>Loads and throughputs are kept relative to capacity, where small changes of mix hardly show, so one range of solved loads
 * serves many windows.
 *
 * @param loads in units of {@link #unit}
 * @param throughputs as shares of capacity
 * @param cautions in the order in which they begin; absent from the state of earlier releases
 */
public record SolvedLoadRange(
        List<Double> loads,
        List<Double> throughputs,
        List<Double> overall,
        Map<String, Times> workloads,
        @AddedLater List<Caution> cautions) {
    private static final List<Double> SHARES =
            List.of(0.001, 0.15, 0.3, 0.42, 0.52, 0.61, 0.69, 0.76, 0.82, 0.87, 0.91, 0.94, 0.965, 0.985);

    /** Users can exceed the knee, where arrivals cannot. */
    private static final List<Double> PAST_THE_KNEE = List.of(1.05, 1.15, 1.3, 1.6, 2.0, 3.0);

    public SolvedLoadRange {
        cautions = Objects.requireNonNullElse(cautions, List.of());
    }

    /**
     * One of the {@link AccuracyCautions}.
     *
     * @param above the last solved load before the first that has it, in units of {@link #unit}; 0 if it applies near idle
     */
    public record Caution(double above, String sentence) {
        /** @param unit that of the model whose traffic is the current one */
        public String text(double unit) {
            return above == 0
                    ? sentence
                    : sentence + " This applies above " + RoundedNumbers.times(above * unit) + " the current traffic.";
        }
    }

    /** The 99th percentile is only worked out where an objective needs it. */
    public record Times(List<Double> mean, List<Double> p95, List<Double> p99) {
        public Times {
            mean = NumberList.copyOf(mean);
            p95 = NumberList.copyOf(p95);
            p99 = NumberList.copyOf(p99);
        }

        public List<Double> of(ResponseTimeBound.Statistic statistic) {
            return switch (statistic) {
                case MEAN -> mean;
                case P95 -> p95;
                case P99 -> p99;
            };
        }
    }

    private record Point(double load, Model model, Performance means) {}

    /** The multiple of the model's load that a range of solved loads calls 1. */
    public static double unit(Model model, Capacity capacity) {
        return WorkloadIntensities.anyClosed(model)
                ? 1 / WorkloadIntensities.total(WorkloadIntensities.of(model))
                : capacity.loadFactor();
    }

    /** The model must have traffic and a finite capacity. */
    public static SolvedLoadRange of(Model model, Capacity capacity, List<ResponseTimeBound> bounds) {
        List<Double> shares = new ArrayList<>(SHARES);
        double knee = capacity.loadFactor();
        if (WorkloadIntensities.anyClosed(model)) {
            double light = SHARES.get(0);
            knee = light
                    * capacity.throughput()
                    / Solver.means(model.atLoad(light)).throughput();
            shares.addAll(PAST_THE_KNEE);
            if (knee * shares.get(shares.size() - 1) < 2) {
                shares.add(2.5 / knee);
            }
        }
        List<Point> points = new ArrayList<>();
        for (double share : shares) {
            Model loaded = model.atLoad(share * knee);
            Performance means = Solver.means(loaded);
            if (!Double.isFinite(WorkloadIntensities.meanResponseTime(means))) {
                break;
            }
            points.add(new Point(share * knee / unit(model, capacity), loaded, means));
        }
        Map<String, Times> workloads = new LinkedHashMap<>();
        for (String name : model.workloads().keySet()) {
            boolean p99 = bounds.stream()
                    .anyMatch(b -> b.statistic() == ResponseTimeBound.Statistic.P99
                            && b.workload().equals(name));
            workloads.put(
                    name,
                    new Times(
                            times(points, name, ResponseTimeBound.Statistic.MEAN),
                            times(points, name, ResponseTimeBound.Statistic.P95),
                            p99 ? times(points, name, ResponseTimeBound.Statistic.P99) : List.of()));
        }
        return new SolvedLoadRange(
                rounded(points, Point::load),
                rounded(points, point -> point.means().throughput() / capacity.throughput()),
                rounded(points, point -> WorkloadIntensities.meanResponseTime(point.means())),
                workloads,
                cautions(points));
    }

    private static List<Caution> cautions(List<Point> points) {
        Map<String, Caution> bySentence = new LinkedHashMap<>();
        for (int i = 0; i < points.size(); i++) {
            double above = i <= 1 ? 0 : Rounding.round(points.get(i - 1).load());
            for (String sentence :
                    AccuracyCautions.of(points.get(i).model(), points.get(i).means())) {
                bySentence.putIfAbsent(sentence, new Caution(above, sentence));
            }
        }
        return List.copyOf(bySentence.values());
    }

    private static List<Double> times(List<Point> points, String workload, ResponseTimeBound.Statistic statistic) {
        return rounded(points, point -> statistic.of(point.model(), point.means(), workload));
    }

    private static List<Double> rounded(List<Point> points, ToDoubleFunction<Point> figure) {
        return NumberList.copyOf(points.stream()
                .map(point -> Rounding.round(figure.applyAsDouble(point)))
                .toList());
    }

    /** The sentences of the cautions that have begun by a load, in units of {@link #unit}. */
    public List<String> cautionsAt(double load) {
        return cautions.stream()
                .filter(caution -> caution.above() <= load)
                .map(Caution::sentence)
                .toList();
    }

    public ResponseTimeCurve line(List<Double> seconds, double unit) {
        return new ResponseTimeCurve(loads.stream().map(load -> load * unit).toList(), seconds);
    }

    /** The multiple of the model's load at which a bound breaks. Every bound breaks when an open system saturates. */
    public @Nullable Estimate breaksAt(
            ResponseTimeBound bound, Model model, Capacity capacity, CapacityUncertainty uncertainty) {
        ResponseTimeCurve line = line(
                Objects.requireNonNull(workloads.get(bound.workload())).of(bound.statistic()), unit(model, capacity));
        double saturation = WorkloadIntensities.anyClosed(model) ? Double.POSITIVE_INFINITY : capacity.loadFactor();
        double value = Math.min(saturation, line.crosses(bound.seconds()));
        if (Double.isInfinite(value)) {
            return null;
        }
        double error = 1 + uncertainty.responseTime();
        double high = Math.min(saturation, line.crosses(bound.seconds() * error));
        return Rounding.round(new Estimate(
                value,
                Math.min(saturation, line.crosses(bound.seconds() / error)) * uncertainty.low(),
                high == 0 ? 0 : high * uncertainty.high()));
    }
}
