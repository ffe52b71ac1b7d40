package dev.headroom.queueing.laws;

import dev.headroom.queueing.model.Intensity;
import java.util.Arrays;

/**
 * What a workload's throughput and response time must lie between when it has single servers to itself (Lazowska et
 * al. 1984, Algorithms 5.1 and 5.2).
 *
 * @param knee the users, or the arrival rate, at which the optimistic bound meets the bottleneck's
 */
public record Bounds(Range throughput, Range responseTime, double knee) {
    public record Range(double low, double high) {}

    /** From the total and the largest demand alone. */
    public static Bounds asymptotic(Intensity intensity, double... demands) {
        double total = Arrays.stream(demands).sum();
        double most = Arrays.stream(demands).max().orElseThrow();
        if (intensity instanceof Intensity.Closed closed) {
            return closed(closed, most, total, closed.users() * total, (total + closed.thinkTime()) / most);
        }
        return open((Intensity.Open) intensity, most, total, Double.POSITIVE_INFINITY);
    }

    /** Tighter, from the balanced systems with the mean and with the largest demand. They need a separable network. */
    public static Bounds balanced(Intensity intensity, double... demands) {
        double total = Arrays.stream(demands).sum();
        double most = Arrays.stream(demands).max().orElseThrow();
        double mean = total / demands.length;
        if (intensity instanceof Intensity.Closed closed) {
            double others = closed.users() - 1;
            double cycle = total + closed.thinkTime();
            double met = mean * total / cycle;
            double slowest = total + others * most / (1 + closed.thinkTime() / (closed.users() * total));
            return closed(closed, most, total + others * met, slowest, (cycle - met) / (most - met));
        }
        Intensity.Open open = (Intensity.Open) intensity;
        return open(
                open,
                most,
                total / Math.max(0, 1 - open.arrivalRate() * mean),
                total / Math.max(0, 1 - open.arrivalRate() * most));
    }

    private static Bounds closed(Intensity.Closed closed, double most, double fastest, double slowest, double knee) {
        double least = Math.max(fastest, OperationalLaws.responseTime(closed.users(), 1 / most, closed.thinkTime()));
        return new Bounds(
                new Range(
                        closed.users() / (slowest + closed.thinkTime()), closed.users() / (least + closed.thinkTime())),
                new Range(least, slowest),
                knee);
    }

    private static Bounds open(Intensity.Open open, double most, double fastest, double slowest) {
        double throughput = Math.min(open.arrivalRate(), 1 / most);
        return new Bounds(new Range(throughput, throughput), new Range(fastest, slowest), 1 / most);
    }
}
