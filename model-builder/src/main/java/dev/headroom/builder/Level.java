package dev.headroom.builder;

import static dev.headroom.builder.Statistics.square;

import dev.headroom.builder.Variable.Measure;
import java.util.Arrays;

/**
 * Windows of like load, taken together. One window's response time is too noisy to compare with a model, and solving
 * the model for each would be too slow.
 *
 * @param responseTime the mean by workload, without incidents; NaN where not measured
 * @param error its relative standard error
 * @param busy the measured busy servers, by station
 */
record Level(Load load, double[] responseTime, double[] error, double[] busy) {
    /** No model is right to better than this, however many requests were timed. */
    private static final double LEAST_ERROR = 0.01;

    private static final double USUAL_SCATTER = 0.08;

    static Level of(Structure structure, WindowHistory windows) {
        int size = structure.workloads().size();
        double[] busy = structure.stations().stream()
                .mapToDouble(station -> calmMean(station.busy(windows)))
                .toArray();
        Level level = new Level(Load.mean(structure, windows), new double[size], new double[size], busy);
        for (int c = 0; c < size; c++) {
            String name = structure.workloads().get(c);
            double[] times = windows.get(Measure.RESPONSE_TIME.of(name));
            double[] requests = calmRequests(times, windows.get(Measure.THROUGHPUT.of(name)), windows.seconds());
            level.responseTime[c] = Statistics.weightedMean(times, requests);
            level.error[c] = error(times, requests, level.responseTime[c]);
        }
        return level;
    }

    /**
     * The requests that each window timed; none for a window far slower than others of the same load. Incidents only
     * ever slow things, so the quicker windows set the standard.
     */
    private static double[] calmRequests(double[] times, double[] throughput, double[] seconds) {
        double usual = Statistics.quantile(times, 0.35);
        double spread = Math.log(usual / Statistics.quantile(times, 0.1));
        double[] requests = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            double count = throughput[i] * seconds[i];
            double allowed = Math.max(Math.log(2), 5 * spread) + 3 / Math.sqrt(count);
            requests[i] = count > 0 && Math.log(times[i] / usual) <= allowed ? count : 0;
        }
        return requests;
    }

    private static double calmMean(double[] busy) {
        double usual = Statistics.median(busy);
        return Statistics.mean(Arrays.stream(busy)
                .filter(value -> value > usual / 2 && value < 2 * usual)
                .toArray());
    }

    /** From the scatter between windows, steadied by what is usual where they are few. */
    private static double error(double[] times, double[] requests, double mean) {
        double total = Statistics.sum(requests);
        double scatter = 0;
        int windows = 0;
        for (int i = 0; i < times.length; i++) {
            if (requests[i] > 0) {
                scatter += square(requests[i] / total * (times[i] / mean - 1));
                windows++;
            }
        }
        double usual = square(USUAL_SCATTER) / windows + 1 / total;
        return Math.sqrt((windows * scatter + 2 * usual) / (windows + 1) + square(LEAST_ERROR));
    }
}
