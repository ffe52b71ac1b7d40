package dev.headroom.builder.drift;

import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.BusyTimeResiduals;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the moment before which the evidence is of another system: a warm-up, or a change that is no single demand's,
 * such as a slower partner. Windows are compared only with others of like load, so neither the order in which loads
 * came nor a load never seen before looks like a change.
 */
public final class LastingChange {
    /** A window counts for no more than this, so that a short incident cannot pass for a lasting change. */
    private static final double MOST_DEVIATION = 2 * Math.log(Thresholds.LASTING_STEP);

    private record Step(int at, double proof) {}

    /** The windows of like load, with running sums on either side of a moment that only moves forward. */
    private static final class Band {
        private final int[] windows;
        private final double[] deviations;
        private double sum;
        private double squares;
        private int before;
        private double sumBefore;

        Band(int[] windows, double[] deviations) {
            this.windows = windows;
            this.deviations = deviations;
            for (int i : windows) {
                sum += deviations[i];
                squares += deviations[i] * deviations[i];
            }
        }

        void splitAt(int at) {
            while (before < windows.length && windows[before] < at) {
                sumBefore += deviations[windows[before++]];
            }
        }
    }

    private LastingChange() {}

    /** The number of windows, from the oldest, that no longer describe the system. */
    public static int staleWindows(FittedSystem fit, WindowHistory history) {
        List<Station> busiest =
                fit.busiestFirst().stream().limit(Thresholds.MOST_CURVES).toList();
        double[][] throughputs = history.throughputs(fit.structure().workloads());
        double[] fullest = new double[history.size()];
        for (Station station : busiest) {
            double[] servers = station.servers(history);
            Arrays.setAll(
                    fullest,
                    i -> Math.max(
                            fullest[i], Statistics.orZero(fit.busy(station, throughputs[i], servers[i]) / servers[i])));
        }
        double[] users = TrafficMeasures.users(fit.structure(), history);
        int[] bands = Arrays.stream(users == null ? fullest : users)
                .mapToInt(load -> (int) Math.floor(Math.log(load) / Math.log(Thresholds.LIKE_LOAD)))
                .toArray();
        Step step = step(TrafficMeasures.slowness(fit.structure(), history), bands);
        for (Station station : busiest.subList(0, Math.min(1, busiest.size()))) {
            BusyTimeResiduals residuals = BusyTimeResiduals.of(fit, station, history);
            double[] ratios = new double[history.size()];
            Arrays.setAll(ratios, i -> 1 + residuals.values()[i] / residuals.expected()[i]);
            Step other = step(ratios, bands);
            step = other.proof > step.proof ? other : step;
        }
        return step.proof > Thresholds.DRIFT_PROOF ? step.at : 0;
    }

    private static Step step(double[] ratios, int[] bands) {
        Map<Integer, List<Integer>> byBand = IntStream.range(0, ratios.length)
                .filter(i -> ratios[i] > 0 && Double.isFinite(ratios[i]))
                .boxed()
                .collect(Collectors.groupingBy(i -> bands[i], TreeMap::new, Collectors.toList()));
        List<int[]> groups = new ArrayList<>();
        double[] deviations = new double[ratios.length];
        for (List<Integer> band : byBand.values()) {
            int[] windows = band.stream().mapToInt(Integer::intValue).toArray();
            double usual = Statistics.median(Statistics.pick(ratios, windows));
            band.forEach(i ->
                    deviations[i] = Statistics.clamp(Math.log(ratios[i] / usual), -MOST_DEVIATION, MOST_DEVIATION));
            groups.add(windows);
        }
        int lasting = (int) Statistics.clamp(
                ratios.length / 2.0, Thresholds.WINDOWS_FOR_VALIDATION, Thresholds.WINDOWS_FOR_SMALL_DRIFT);
        Step best = new Step(0, 0);
        List<Band> split =
                groups.stream().map(windows -> new Band(windows, deviations)).toList();
        for (int at = Thresholds.WINDOWS_FOR_EVENT; at <= ratios.length - Thresholds.WINDOWS_FOR_VALIDATION; at++) {
            double proof = proof(at, split);
            best = proof > best.proof ? new Step(at, proof) : best;
        }
        // An incident that has passed can carry the mean of all that follows it, so the later half must show the step
        // alone.
        int from = best.at;
        int middle = (from + ratios.length) / 2;
        List<Band> ends = groups.stream()
                .map(windows -> new Band(
                        Arrays.stream(windows)
                                .filter(i -> i < from || i >= middle)
                                .toArray(),
                        deviations))
                .toList();
        return ratios.length - from >= lasting && proof(from, ends) > 0 ? best : new Step(0, 0);
    }

    /** The step at one moment in standard errors, or 0 if it is small, or shows at too few of the loads. */
    private static double proof(int at, List<Band> groups) {
        double weight = 0;
        double sum = 0;
        double squares = 0;
        int compared = 0;
        int bands = 0;
        for (Band band : groups) {
            band.splitAt(at);
            int size = band.windows.length;
            if (band.before > 0 && band.before < size) {
                double pairs = (double) band.before * (size - band.before) / size;
                weight += pairs;
                sum += pairs * ((band.sum - band.sumBefore) / (size - band.before) - band.sumBefore / band.before);
                squares += band.squares - Statistics.square(band.sum) / size;
                compared += size;
                bands++;
            }
        }
        double size = Math.abs(sum / weight);
        boolean general = bands >= Math.min(Thresholds.WINDOWS_FOR_EVENT, groups.size())
                && compared > bands + Thresholds.DRIFT_FREEDOM;
        double variance = Math.max(
                Statistics.square(Thresholds.LEAST_RESPONSE_ERROR),
                (squares - weight * size * size) / (compared - bands - 1));
        return general && size > Math.log(Thresholds.LASTING_STEP) ? size * Math.sqrt(weight / variance) : 0;
    }
}
