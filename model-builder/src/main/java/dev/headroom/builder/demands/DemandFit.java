package dev.headroom.builder.demands;

import static dev.headroom.builder.numerics.Statistics.dot;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import java.util.Arrays;

/**
 * How busy something is at given throughputs: {@code U = background + (1 + overhead U) ΣXD / servers}.
 *
 * @param demands seconds per request, by workload
 * @param covariance of the demands, then the background, then the overhead
 * @param noise the standard deviation of one window's busy servers
 * @param typical the mean utilization in the evidence
 *  @param peak the highest utilization that the evidence's loads explain
 * @param chanceOfFall how probable it is that demands fall with load
 * @param outliers the windows that were too far off to count
 */
public record DemandFit(
        double[] demands,
        double background,
        double overhead,
        double[][] covariance,
        double noise,
        double freedom,
        double typical,
        double peak,
        double chanceOfFall,
        int outliers) {

    /** Keeps the formula finite far beyond saturation. */
    private static final double LEAST_SLACK = 0.1;

    public double work(double[] throughput) {
        return dot(demands, throughput);
    }

    public double busy(double[] throughput, double servers) {
        double work = work(throughput);
        return (background * servers + work) / slack(work / servers);
    }

    /** How {@link #busy} responds to each parameter, in the order of the covariance. */
    public double[] gradient(double[] throughput, double servers) {
        double work = work(throughput);
        double slack = slack(work / servers);
        double utilization = (background + work / servers) / slack;
        double[] gradient = new double[demands.length + 2];
        for (int c = 0; c < demands.length; c++) {
            gradient[c] = throughput[c] * (1 + overhead * utilization) / slack;
        }
        gradient[demands.length] = servers / slack;
        gradient[demands.length + 1] = work * utilization / slack;
        return gradient;
    }

    /** The variance of a quantity that responds to the parameters with the given gradient. */
    public double variance(double[] gradient) {
        double variance = 0;
        for (int i = 0; i < gradient.length; i++) {
            variance += gradient[i] * dot(gradient, covariance[i]);
        }
        return Math.max(0, variance);
    }

    /** A workload's demand at the typical load, which is where it was measured. */
    public double demand(int workload) {
        return demands[workload] * (1 + overhead * typical);
    }

    /** The mean demand of the request that a busy server is found working on. */
    double demandOfBusyTime(double[] throughput) {
        return dot(Arrays.stream(demands).map(Statistics::square).toArray(), throughput) / work(throughput);
    }

    /**
     * The utilization from which falling demands are extrapolated. A machine's speed wanders, so their slope is known
     * far worse than their mean, and the mean is left only as the loads seen come near saturation.
     */
    public double anchor() {
        return Math.min(Thresholds.NEARLY_FULL, Math.max(typical, 2 * peak - 1));
    }

    boolean provesBackground() {
        return background >= Thresholds.BACKGROUND_PROOF * Math.sqrt(covariance[demands.length][demands.length]);
    }

    public double demandVariance(int workload) {
        if (overhead == 0) {
            return covariance[workload][workload];
        }
        double[] gradient = new double[covariance.length];
        gradient[workload] = 1 + overhead * typical;
        gradient[demands.length + 1] = demands[workload] * typical;
        return variance(gradient);
    }

    /**
     * The chance that a workload comes here at all. It matters where any visitor waits in full, however little it asks:
     * a demand that is mere noise must not bring a whole queue's wait with it.
     */
    public double chanceOfUse(int workload, double[] throughput) {
        if (demands[workload] == 0) {
            return 0;
        }
        if (demands[workload] * throughput[workload] > 0.05 * work(throughput)) {
            return 1;
        }
        double error = Math.sqrt(covariance[workload][workload]);
        double usual = work(throughput) / Statistics.sum(throughput);
        double odds =
                Math.sqrt(Math.min(1, error / usual)) * Math.exp(Statistics.square(demands[workload] / error) / 2);
        return odds < 20 ? Math.max(0.01, odds / (1 + odds)) : 1;
    }

    /** The same fit, allowing for an error of the given relative size that is common to all demands. */
    DemandFit doubting(double error) {
        double[][] wider = Arrays.stream(covariance).map(double[]::clone).toArray(double[][]::new);
        for (int i = 0; i < demands.length; i++) {
            for (int j = 0; j < demands.length; j++) {
                wider[i][j] += error * error * demands[i] * demands[j];
            }
        }
        return new DemandFit(
                demands, background, overhead, wider, noise, freedom, typical, peak, chanceOfFall, outliers);
    }

    DemandFit seenAt(double[] utilizations, double[] seconds) {
        return new DemandFit(
                demands,
                background,
                overhead,
                covariance,
                noise,
                freedom,
                Statistics.orZero(Statistics.weightedMean(utilizations, seconds)),
                Statistics.orZero(Statistics.largest(utilizations, Thresholds.WINDOWS_FOR_EVENT)),
                chanceOfFall,
                outliers);
    }

    DemandFit withChanceOfFall(double chance) {
        return new DemandFit(
                demands, background, overhead, covariance, noise, freedom, typical, peak, chance, outliers);
    }

    public DemandFit with(double[] otherDemands, double otherBackground) {
        return new DemandFit(
                otherDemands,
                otherBackground,
                overhead,
                covariance,
                noise,
                freedom,
                typical,
                peak,
                chanceOfFall,
                outliers);
    }

    private double slack(double workPerServer) {
        return Math.max(LEAST_SLACK, 1 - overhead * workPerServer);
    }
}
