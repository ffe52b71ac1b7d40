package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Erlang;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learns the size of a pool that no metric gives, from the wait in front of it.
 *
 * <p>The holding time is measured, so Erlang's formula gives the wait for each possible size, and sizes next to each
 * other differ severalfold. Each is weighed by how well it explains the waits, under a prior that is even in the
 * logarithm. Where nothing ever waited, that leaves a wide range above the number seen in use.
 */
final class ThreadCountEstimator {
    /** The shares of the exponential wait that constant, middling and exponential holding times give. */
    private static final double[] QUEUEING = {0.5, 0.7, 1};

    /** The degrees of freedom of the errors, whose tails are heavy. */
    private static final double FREEDOM = 4;

    /** One window: the threads in use in one replica, and the time outside the pool in holding times. */
    private record Point(double busy, double outside, double requests) {}

    private ThreadCountEstimator() {}

    static ServerCount learn(String pool, WindowHistory history) {
        double[] busy = history.get(Measure.BUSY.of(pool));
        double[] depth = history.get(Measure.QUEUE_DEPTH.of(pool));
        double[] replicas = history.get(Measure.SERVERS.of(pool));
        double[] rate = history.get(Measure.OPERATIONS.of(pool));
        List<Point> points = IntStream.range(0, history.size())
                .filter(i -> busy[i] * depth[i] * replicas[i] * rate[i] > 0)
                .mapToObj(i -> new Point(busy[i] / replicas[i], depth[i] / busy[i] - 1, rate[i] * history.seconds()[i]))
                .sorted(Comparator.comparingDouble(Point::busy))
                .toList();
        double[] inUse = new double[busy.length];
        Arrays.setAll(inUse, i -> busy[i] / replicas[i]);
        double seen = Statistics.orZero(Statistics.largest(inUse, Thresholds.WINDOWS_FOR_EVENT));
        List<Double> sizes = new ArrayList<>();
        double most = Math.max(Thresholds.MOST_LEARNED_SERVERS, 2 * seen);
        for (double size = Math.max(1, Math.ceil(Thresholds.FULL * seen));
                size <= most;
                size += 1 + Math.floor(size / 8)) {
            sizes.add(size);
        }
        double[] belief = sizes.stream()
                .mapToDouble(size -> Math.log((1 + Math.floor(size / 8)) / size) + logLikelihood(size, points))
                .toArray();
        double best = Statistics.quantile(belief, 1);
        Arrays.setAll(belief, i -> Math.exp(belief[i] - best));
        double size = sizes.get(Statistics.indexAtShare(belief, 0.5));
        return new ServerCount(
                size,
                sizes.get(Statistics.indexAtShare(belief, 0.05)) / size,
                sizes.get(Statistics.indexAtShare(belief, 0.95)) / size,
                0,
                false,
                1);
    }

    private static double logLikelihood(double size, List<Point> points) {
        if (points.size() < Thresholds.WINDOWS_FOR_SERVER_COUNT) {
            return 0;
        }
        double[] waits = points.stream()
                .mapToDouble(point -> Erlang.waiting(size, Math.min(Thresholds.STEADY_UTILIZATION, point.busy / size)))
                .toArray();
        double[] light = points.stream()
                .limit(points.size() / 2)
                .mapToDouble(Point::outside)
                .toArray();
        // The proxy's own time wanders with its machine, by a part of itself.
        double noise = Math.max(
                Thresholds.LEAST_RESPONSE_ERROR / 2,
                Math.max(
                        Statistics.spread(light, Statistics.median(light)),
                        Thresholds.USUAL_RESPONSE_SCATTER * Statistics.median(light)));
        double best = Double.NEGATIVE_INFINITY;
        for (double queueing : QUEUEING) {
            double[] rest = new double[waits.length];
            Arrays.setAll(rest, i -> points.get(i).outside - queueing * waits[i]);
            double proxy = Math.max(0, Statistics.median(rest));
            double sum = 0;
            for (int i = 0; i < rest.length; i++) {
                // Waits come in runs, so their mean scatters far more than that of as many independent ones.
                double runs =
                        4 * queueing * waits[i] * (1 + 4 * waits[i]) * (1 + waits[i]) / size / points.get(i).requests;
                double variance =
                        noise * noise + runs + Statistics.square(Thresholds.USUAL_RESPONSE_SCATTER * waits[i]);
                sum -= Math.log(variance) / 2
                        + (FREEDOM + 1) / 2 * Math.log1p(Statistics.square(rest[i] - proxy) / variance / FREEDOM);
            }
            best = Math.max(best, sum);
        }
        return best;
    }
}
