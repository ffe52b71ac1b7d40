package dev.headroom.benchmarks.real;

import java.util.List;

/**
 * What was measured of a program beside its history of light load.
 *
 * @param saturation the median of the runs, in requests a second
 * @param responseTimes as the clients saw them
 */
record Recording(
        int version, String about, double saturation, List<Double> saturationRuns, List<ResponseTime> responseTimes) {
    static final int VERSION = 1;
    static final String FILE = "expected.json";
    static final String HISTORY = "history.csv.gz";

    record ResponseTime(double throughput, double seconds) {}

    static double median(List<Double> values) {
        double[] sorted =
                values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
