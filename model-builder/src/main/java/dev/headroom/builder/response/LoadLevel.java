package dev.headroom.builder.response;

import static dev.headroom.builder.numerics.Statistics.square;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import java.util.Arrays;

/**
 * Windows of like load, taken together. One window's response time is too noisy to compare with a model, and solving
 * the model for each would be too slow.
 *
 * @param responseTime the mean by workload; NaN where not measured
 * @param error its relative standard error
 * @param busy the measured busy servers, by station
 *
 */
public record LoadLevel(OperatingLoad load, double[] responseTime, double[] error, double[] busy) {

    public static LoadLevel of(SystemStructure structure, WindowHistory windows) {
        int size = structure.workloads().size();
        double[] busy = structure.stations().stream()
                .mapToDouble(station -> Statistics.mean(station.busy(windows)))
                .toArray();
        LoadLevel level =
                new LoadLevel(OperatingLoad.mean(structure, windows), new double[size], new double[size], busy);
        for (int c = 0; c < size; c++) {
            String name = structure.workloads().get(c);
            double[] times = windows.get(Measure.RESPONSE_TIME.of(name));
            double[] rate = windows.get(Measure.THROUGHPUT.of(name));
            double[] requests = new double[times.length];
            Arrays.setAll(requests, i -> times[i] * rate[i] > 0 ? rate[i] * windows.seconds()[i] : 0);
            level.responseTime[c] = Statistics.weightedMean(times, requests);
            level.error[c] = error(times, requests, level.responseTime[c]);
        }
        return level;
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
        double usual = square(Thresholds.USUAL_RESPONSE_SCATTER) / windows + 1 / total;
        return Math.sqrt((windows * scatter + 2 * usual) / (windows + 1) + square(Thresholds.LEAST_RESPONSE_ERROR));
    }
}
