package dev.headroom.builder.validation;

import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.TrafficMeasures;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The evidence split so that validation tests extrapolation: fit on the lighter windows, judge on the heavier. The
 * split is made by the traffic alone, before anything is fitted, and does not depend on the order of the windows.
 *
 * @param reach the mean load of the heavier windows as a multiple of the others', less what counting noise explains
 * @param complete the number of windows since the last change, among which alone the held-out ones are chosen
 */
public record HoldOutSplit(WindowHistory training, WindowHistory heavier, double reach, int complete) {

    public static HoldOutSplit of(SystemStructure structure, WindowHistory history) {
        int size = history.size();
        int first = structure.stations().stream()
                .map(station -> station.busy(history))
                .mapToInt(busy -> IntStream.range(0, size)
                        .filter(i -> busy[i] >= 0)
                        .findFirst()
                        .orElse(0))
                .max()
                .orElse(0);
        double[] heaviness = TrafficMeasures.heaviness(structure, history);
        double[] current = Arrays.copyOfRange(heaviness, first, size);
        // Windows of one load, as in a stepped test, are held out together.
        double threshold = Statistics.quantile(current, 1 - Thresholds.HELD_OUT_SHARE);
        IntPredicate heavy = i -> i >= first && heaviness[i] >= threshold;
        double reach = Statistics.mean(
                        Arrays.stream(current).filter(load -> load >= threshold).toArray())
                / Statistics.mean(
                        Arrays.stream(current).filter(load -> load < threshold).toArray());
        double real =
                TrafficMeasures.anyClosed(structure, history) ? 1 : realShare(structure, history.latest(size - first));
        return new HoldOutSplit(
                history.where(heavy.negate()),
                history.where(heavy),
                1 + Statistics.orZero((reach - 1) * real),
                size - first);
    }

    /** Whether there are windows enough, and loads far enough apart, to test anything. */
    public boolean testable() {
        return complete >= Thresholds.WINDOWS_FOR_VALIDATION
                && reach >= Thresholds.LEAST_REACH
                && training.size() >= Thresholds.WINDOWS_FOR_RESOURCE;
    }

    /** The share of the load's variance that is not the noise of counting Poisson arrivals, by two standard errors. */
    private static double realShare(SystemStructure structure, WindowHistory history) {
        double[] throughput = TrafficMeasures.throughput(structure, history);
        double mean = Statistics.mean(throughput);
        double variance = Statistics.mean(Arrays.stream(throughput)
                .map(rate -> Statistics.square(rate - mean))
                .toArray());
        double counting = mean / Statistics.mean(history.seconds()) * (1 + 2 * Math.sqrt(2.0 / throughput.length));
        return Math.max(0, 1 - counting / variance);
    }
}
