package dev.headroom.builder.response;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure.Station;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Sorts windows into levels of load, by splitting the most varied group until there are enough. */
public final class LoadLevelGrouping {
    private static final int STATIONS_TOLD_APART = 4;

    private record Group(int[] windows, double[] widest, double squares) {}

    private LoadLevelGrouping() {}

    public static List<LoadLevel> of(FittedSystem fit, WindowHistory all, int most) {
        List<double[]> times = fit.structure().workloads().stream()
                .map(name -> all.get(Measure.RESPONSE_TIME.of(name)))
                .toList();

        WindowHistory history = all.where(i -> isTimed(i, times));
        if (history.size() == 0) {
            return List.of();
        }
        List<double[]> axes = axes(fit, history);
        List<Group> groups = new ArrayList<>();
        groups.add(group(IntStream.range(0, history.size()).toArray(), axes));
        while (groups.size() < Math.min(most, history.size() / Thresholds.WINDOWS_PER_LEVEL)) {
            Group varied = Collections.max(groups, Comparator.comparingDouble(Group::squares));
            if (varied.squares == 0) {
                break;
            }
            double middle = Statistics.mean(Statistics.pick(varied.widest, varied.windows));
            groups.remove(varied);
            for (boolean above : new boolean[] {false, true}) {
                int[] half = Arrays.stream(varied.windows)
                        .filter(i -> (varied.widest[i] > middle) == above)
                        .toArray();
                groups.add(group(half, axes));
            }
        }
        return groups.stream()
                .map(group -> LoadLevel.of(fit.structure(), history.select(group.windows)))
                .toList();
    }

    private static boolean isTimed(int window, List<double[]> times) {
        for (double[] column : times) {
            if (column[window] > 0) {
                return true;
            }
        }
        return false;
    }

    /** Utilizations that the traffic explains. Measured ones share their noise with the response times. */
    private static List<double[]> axes(FittedSystem fit, WindowHistory history) {
        double[][] throughputs = history.throughputs(fit.structure().workloads());
        double[] heaviness = fit.heaviness(history);
        double peak = Math.max(1e-12, Statistics.quantile(heaviness, 1));
        List<double[]> axes = new ArrayList<>();
        axes.add(Arrays.stream(heaviness).map(value -> 0.6 * value / peak).toArray());
        for (Station station :
                fit.busiestFirst().stream().limit(STATIONS_TOLD_APART).toList()) {
            double[] servers = station.servers(history);
            double[] axis = new double[servers.length];
            Arrays.setAll(axis, i -> Statistics.orZero(fit.busy(station, throughputs[i], servers[i]) / servers[i]));
            axes.add(axis);
        }
        return axes;
    }

    private static Group group(int[] windows, List<double[]> axes) {
        Group widest = new Group(windows, axes.get(0), 0);
        for (double[] axis : axes) {
            double[] values = Statistics.pick(axis, windows);
            double mean = Statistics.mean(values);
            double squares = 0;
            for (double value : values) {
                squares += Statistics.square(value - mean);
            }
            if (windows.length >= Thresholds.WINDOWS_PER_LEVEL
                    && squares
                            > Math.max(
                                    widest.squares,
                                    windows.length * Thresholds.SAME_UTILIZATION * Thresholds.SAME_UTILIZATION)) {
                widest = new Group(windows, axis, squares);
            }
        }
        return widest;
    }
}
