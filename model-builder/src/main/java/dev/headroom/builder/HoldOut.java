package dev.headroom.builder;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The evidence split so that validation tests extrapolation: fit on lighter and earlier windows, judge on heavier and
 * later ones.
 *
 * @param later the latest windows that are not among the heavier
 * @param reach the mean load of the heavier windows as a multiple of the others'
 * @param complete the number of windows since the last change, among which alone the held-out ones are chosen
 */
record HoldOut(WindowHistory training, WindowHistory heavier, WindowHistory later, double reach, int complete) {
    /** Held-out windows must be this much heavier than the rest to test extrapolation. */
    static final double LEAST_REACH = 1.12;

    private static final double HEAVIER = 0.2;
    private static final double LATER = 0.15;
    private static final int MOST_LATER = 20;

    static HoldOut of(Fit fit, WindowHistory history) {
        int size = history.size();
        int first = fit.structure().stations().stream()
                .map(station -> station.busy(history))
                .mapToInt(busy -> IntStream.range(0, size)
                        .filter(i -> busy[i] >= 0)
                        .findFirst()
                        .orElse(0))
                .max()
                .orElse(0);
        double[] heaviness = fit.heaviness(history);
        boolean[] heavier = new boolean[size];
        IntStream.range(first, size)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> -heaviness[i])
                        .thenComparing(Comparator.reverseOrder()))
                .limit(Math.round(HEAVIER * (size - first)))
                .forEach(i -> heavier[i] = true);
        long laterCount = Math.min(MOST_LATER, Math.round(LATER * (size - first)));
        double[] heavy = IntStream.range(first, size)
                .filter(i -> heavier[i])
                .mapToDouble(i -> heaviness[i])
                .toArray();
        double[] light = IntStream.range(first, size)
                .filter(i -> !heavier[i])
                .mapToDouble(i -> heaviness[i])
                .toArray();
        return new HoldOut(
                history.where(i -> !heavier[i] && i < size - laterCount),
                history.where(i -> heavier[i]),
                history.where(i -> !heavier[i] && i >= size - laterCount),
                Statistics.orZero(Statistics.mean(heavy) / Statistics.mean(light)),
                size - first);
    }
}
