package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Erlang;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How many requests a device serves at once, learned from its queue depth.
 *
 * <p>One server is busy for the same time per operation at any load. A device whose busy time per operation falls as
 * its queue deepens overlaps them, so its busy share is no limit. It gets the fewest servers that explain how little
 * its operations slow down.
 *
 * @param bounded whether operations were seen to slow down; if not, there may be any number of servers more
 */
public record DeviceParallelism(int servers, boolean bounded) {

    /** Null for a device that serves one at a time, or of which nothing else is known. */
    static @Nullable DeviceParallelism of(String device, WindowHistory all, List<String> workloads) {
        if (all.count(Measure.QUEUE_DEPTH.of(device)) < Thresholds.WINDOWS_FOR_SERVER_COUNT
                || Statistics.mean(all.get(Measure.SERVERS.of(device))) != 1) {
            return null;
        }
        double[] share = all.get(Measure.BUSY.of(device));
        double[] depth = all.get(Measure.QUEUE_DEPTH.of(device));
        double[] rate = all.count(Measure.OPERATIONS.of(device)) >= Thresholds.WINDOWS_FOR_SERVER_COUNT
                ? all.get(Measure.OPERATIONS.of(device))
                : Arrays.stream(all.throughputs(workloads))
                        .mapToDouble(Statistics::sum)
                        .toArray();
        int[] byRate = IntStream.range(0, all.size())
                .filter(i -> rate[i] * share[i] * depth[i] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> rate[i]))
                .mapToInt(i -> i)
                .toArray();
        if (byRate.length < Thresholds.WINDOWS_FOR_SERVER_COUNT) {
            return null;
        }
        int part = Math.max(3, byRate.length / 5);
        Point light = Point.of(Arrays.copyOf(byRate, part), rate, share, depth);
        Point heavy = Point.of(Arrays.copyOfRange(byRate, byRate.length - part, byRate.length), rate, share, depth);
        boolean overlaps = heavy.share / heavy.rate < 0.9 * light.share / light.rate
                && heavy.depth / heavy.share > 1.15 * light.depth / light.share
                && heavy.depth < heavy.share + Erlang.queue(1, heavy.share) / 2;
        if (!overlaps) {
            return null;
        }
        double slowdown = (heavy.depth / heavy.rate) / (light.depth / light.rate);
        int servers = 2;
        while (servers < Thresholds.MOST_LEARNED_SERVERS
                && heavy.stretch(servers) / light.stretch(servers) > Math.max(1, slowdown) * 1.03) {
            servers += 1 + servers / 8;
        }
        return new DeviceParallelism(servers, slowdown > 1.1);
    }

    double[] busy(double[] depth) {
        return Arrays.stream(depth)
                .map(present -> Double.isNaN(present) ? present : Erlang.busyAt(servers, present))
                .toArray();
    }

    private record Point(double rate, double share, double depth) {
        static Point of(int[] windows, double[] rate, double[] share, double[] depth) {
            return new Point(
                    Statistics.mean(Statistics.pick(rate, windows)),
                    Statistics.mean(Statistics.pick(share, windows)),
                    Statistics.mean(Statistics.pick(depth, windows)));
        }

        double stretch(int servers) {
            return depth / Erlang.busyAt(servers, depth);
        }
    }
}
