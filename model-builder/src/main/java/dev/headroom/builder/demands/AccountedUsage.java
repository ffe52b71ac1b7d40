package dev.headroom.builder.demands;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Regression;
import dev.headroom.builder.numerics.Statistics;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One resource's use as accounting attributes it to workloads (Lazowska et al. 1984, section 12.5).
 *
 * @param use by workload and window: busy servers, or logical operations per second; NaN where not accounted
 * @param timed whether the use is busy time, and so a lower bound on the truth
 */
record AccountedUsage(double[][] use, boolean timed) {
    static @Nullable AccountedUsage of(String resource, List<String> workloads, WindowHistory history) {
        for (Measure measure : List.of(Measure.ACCOUNTED_BUSY, Measure.LOGICAL_OPERATIONS)) {
            if (workloads.stream().anyMatch(name -> history.count(measure.of(resource, name)) > 0)) {
                double[][] use = workloads.stream()
                        .map(name -> history.get(measure.of(resource, name)))
                        .toArray(double[][]::new);
                if (Arrays.stream(use).anyMatch(column -> Statistics.sum(column) > 0)) {
                    return new AccountedUsage(use, measure == Measure.ACCOUNTED_BUSY);
                }
            }
        }
        return null;
    }

    /** The use in units of an average request, so that a regression on it still gives demands. */
    double[][] drivers(double[][] throughputs) {
        double[][] drivers = Arrays.stream(throughputs).map(double[]::clone).toArray(double[][]::new);
        for (int c = 0; c < use.length; c++) {
            double requests = 0;
            for (int i = 0; i < drivers.length; i++) {
                requests += Double.isNaN(use[c][i]) ? 0 : throughputs[i][c];
            }
            double perRequest = Statistics.sum(use[c]) / requests;
            for (int i = 0; i < drivers.length && perRequest > 0; i++) {
                drivers[i][c] = Double.isNaN(use[c][i]) ? drivers[i][c] : use[c][i] / perRequest;
            }
        }
        return drivers;
    }

    /** Shares the busy time out by one ratio for all workloads, doubted as far as time went unaccounted. */
    Regression.Prior sharpen(Regression.Prior vague, double busy, double[] throughput) {
        double[] accounted = Arrays.stream(use).mapToDouble(Statistics::mean).toArray();
        double total = Statistics.sum(accounted);
        double[] means = vague.means().clone();
        double[] deviations = vague.deviations().clone();
        for (int c = 0; c < use.length; c++) {
            means[c] = 0;
            if (accounted[c] > 0 && throughput[c] > 0 && busy > 0) {
                means[c] = busy * accounted[c] / total / throughput[c];
                double doubt = timed ? Statistics.clamp(Math.abs(1 - total / busy), 0.05, 1) : 1;
                deviations[c] = 0.5 * doubt * means[c];
            }
        }
        return new Regression.Prior(means, deviations);
    }

    /** The use per request is itself a sample mean, of which a regression on the use knows nothing. */
    static void addSamplingError(double[][] covariance, double[] demands, double[][] drivers, double[][] throughputs) {
        for (int c = 0; c < throughputs[0].length; c++) {
            double squares = 0;
            double requests = 0;
            for (int i = 0; i < drivers.length; i++) {
                squares += Statistics.square(drivers[i][c] - throughputs[i][c]);
                requests += throughputs[i][c];
            }
            covariance[c][c] += requests == 0 ? 0 : squares * Statistics.square(demands[c] / requests);
        }
    }
}
