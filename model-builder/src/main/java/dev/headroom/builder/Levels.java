package dev.headroom.builder;

import dev.headroom.builder.Structure.Station;
import dev.headroom.builder.Variable.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Sorts windows into levels of load, by splitting the most varied group until there are enough. */
final class Levels {
    private static final int WINDOWS_EACH = 4;
    private static final int STATIONS_TOLD_APART = 4;

    /** A group whose utilizations vary less than this is one load already. */
    private static final double SAME_LOAD = 0.012;

    /** A window is this many times slower than others as heavy only in an incident. */
    private static final double STALLED = 5;

    private record Group(int[] windows, double[] widest, double squares) {}

    private Levels() {}

    static List<Level> of(Fit fit, WindowHistory all, int most) {
        List<double[]> times = fit.structure().workloads().stream()
                .map(name -> all.get(Measure.RESPONSE_TIME.of(name)))
                .toList();
        boolean[] stalled = stalled(fit, all);
        WindowHistory history = all.where(i -> !stalled[i] && times.stream().anyMatch(column -> column[i] > 0));
        if (history.size() == 0) {
            return List.of();
        }
        List<double[]> axes = axes(fit, history);
        List<Group> groups = new ArrayList<>();
        groups.add(group(IntStream.range(0, history.size()).toArray(), axes));
        while (groups.size() < Math.min(most, history.size() / WINDOWS_EACH)) {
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
                .map(group -> Level.of(fit.structure(), history.select(group.windows)))
                .toList();
    }

    /**
     * Finds incidents even where they fill most of the evidence: windows in which most requests took far longer than in
     * three others of about the same load or more.
     */
    private static boolean[] stalled(Fit fit, WindowHistory history) {
        double[] heaviness = fit.heaviness(history);
        double[] slowness = slowness(fit.structure(), history);
        int[] order = IntStream.range(0, history.size())
                .filter(i -> slowness[i] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -heaviness[i]))
                .mapToInt(i -> i)
                .toArray();
        boolean[] stalled = new boolean[history.size()];
        double[] quickest = Statistics.filled(3, Double.POSITIVE_INFINITY);
        int next = 0;
        for (int i : order) {
            for (; next < order.length && heaviness[order[next]] >= 0.9 * heaviness[i]; next++) {
                quickest[2] = Math.min(quickest[2], slowness[order[next]]);
                Arrays.sort(quickest);
            }
            stalled[i] = slowness[i] > STALLED * quickest[2];
        }
        return stalled;
    }

    /** Each window's response times as a multiple of the median ones; NaN where too few requests were timed to say. */
    private static double[] slowness(Structure structure, WindowHistory history) {
        double[] spent = new double[history.size()];
        double[] requests = new double[spent.length];
        for (String name : structure.workloads()) {
            double[] times = history.get(Measure.RESPONSE_TIME.of(name));
            double[] rate = history.get(Measure.THROUGHPUT.of(name));
            double usual = Statistics.median(times);
            for (int i = 0; i < spent.length; i++) {
                if (times[i] * rate[i] > 0) {
                    spent[i] += rate[i] * history.seconds()[i] * times[i] / usual;
                    requests[i] += rate[i] * history.seconds()[i];
                }
            }
        }
        Arrays.setAll(spent, i -> requests[i] < 10 ? Double.NaN : spent[i] / requests[i]);
        return spent;
    }

    /** Utilizations that the traffic explains. Measured ones share their noise with the response times. */
    private static List<double[]> axes(Fit fit, WindowHistory history) {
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
            double squares = Arrays.stream(values)
                    .map(value -> Statistics.square(value - mean))
                    .sum();
            if (windows.length >= WINDOWS_EACH
                    && squares > Math.max(widest.squares, windows.length * SAME_LOAD * SAME_LOAD)) {
                widest = new Group(windows, axis, squares);
            }
        }
        return widest;
    }
}
