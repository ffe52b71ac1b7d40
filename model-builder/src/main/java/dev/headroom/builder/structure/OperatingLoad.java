package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import java.util.Arrays;
import java.util.List;

/**
 * The traffic and the server counts at which a model is solved, in the order of a {@link SystemStructure}.
 *
 * @param users NaN for an open workload
 * @param thinkTime NaN where unknown
 * @param servers NaN where not measured
 * @param serversPerReplica NaN where replicas are not told apart
 * @param imbalance the busiest replica's use, as a multiple of an even share
 */
public record OperatingLoad(
        double[] throughput,
        double[] users,
        double[] thinkTime,
        double[] servers,
        double[] serversPerReplica,
        double[] imbalance) {

    public static OperatingLoad mean(SystemStructure structure, WindowHistory history) {
        return weighted(structure, history, history.seconds());
    }

    /** The traffic of the last few windows, on the servers that were counted last. */
    public static OperatingLoad current(SystemStructure structure, WindowHistory recent) {
        double[] fading = new double[recent.size()];
        Arrays.setAll(fading, i -> Math.pow(Thresholds.LOAD_FADING, fading.length - i));
        OperatingLoad smoothed = weighted(structure, recent, fading);
        List<SystemStructure.Station> stations = structure.stations();
        double[] servers = new double[stations.size()];
        double[] imbalance = new double[stations.size()];
        for (int k = 0; k < servers.length; k++) {
            servers[k] = last(stations.get(k).servers(recent));
            imbalance[k] = last(stations.get(k).imbalance(recent));
        }
        return new OperatingLoad(
                smoothed.throughput,
                smoothed.users,
                smoothed.thinkTime,
                servers,
                smoothed.serversPerReplica,
                imbalance);
    }

    private static double last(double[] values) {
        for (int i = values.length - 1; i >= 0; i--) {
            if (Double.isFinite(values[i])) {
                return values[i];
            }
        }
        return Double.NaN;
    }

    public boolean closed(int workload) {
        return users[workload] > 0;
    }

    /** The population of all closed workloads. */
    public double population() {
        return Statistics.sum(users);
    }

    public double total() {
        return Statistics.sum(throughput);
    }

    public OperatingLoad withThinkTime(double[] value) {
        return new OperatingLoad(throughput, users, value, servers, serversPerReplica, imbalance);
    }

    /** The same throughputs, as arrivals. */
    public OperatingLoad opened() {
        return new OperatingLoad(
                throughput,
                Statistics.filled(users.length, Double.NaN),
                thinkTime,
                servers,
                serversPerReplica,
                imbalance);
    }

    public OperatingLoad times(double factor) {
        double[] scaled = new double[throughput.length];
        for (int c = 0; c < scaled.length; c++) {
            scaled[c] = throughput[c] * factor;
        }
        return new OperatingLoad(scaled, users, thinkTime, servers, serversPerReplica, imbalance);
    }

    /** The gradient of the logarithm of some work in the demands, with room for background and overhead. */
    public double[] perWork(double work) {
        double[] gradient = new double[throughput.length + 2];
        for (int c = 0; c < throughput.length; c++) {
            gradient[c] = throughput[c] / work;
        }
        return gradient;
    }

    private static OperatingLoad weighted(SystemStructure structure, WindowHistory history, double[] weights) {
        int size = structure.workloads().size();
        int stations = structure.stations().size();
        OperatingLoad load = new OperatingLoad(
                new double[size],
                new double[size],
                new double[size],
                new double[stations],
                new double[stations],
                new double[stations]);
        for (int c = 0; c < size; c++) {
            String name = structure.workloads().get(c);
            double[] rate = history.get(Measure.THROUGHPUT.of(name));
            double[] requests = new double[rate.length];
            for (int i = 0; i < requests.length; i++) {
                requests[i] = weights[i] * Statistics.orZero(rate[i]);
            }
            load.throughput[c] = Statistics.orZero(Statistics.sum(requests) / Statistics.sum(weights));
            load.users[c] = history.weightedMean(Measure.USERS.of(name), weights);
            double stated = history.weightedMean(Measure.THINK_TIME.of(name), requests);
            double cycle = load.users[c] / load.throughput[c];
            double idle = cycle - history.weightedMean(Measure.RESPONSE_TIME.of(name), requests);
            // Users who are neither served nor said to think are idle all the same, or the model would overstate their
            // work.
            load.thinkTime[c] = idle - stated > Thresholds.UNEXPLAINED_CYCLE * cycle ? idle : stated;
        }
        for (int k = 0; k < stations; k++) {
            SystemStructure.Station station = structure.stations().get(k);
            load.servers[k] = Statistics.weightedMean(station.servers(history), weights);
            load.serversPerReplica[k] = station.count().factor()
                    * Statistics.median(history.get(Measure.SERVERS_PER_REPLICA.of(station.name())));
            load.imbalance[k] = Statistics.weightedMean(station.imbalance(history), weights);
        }
        return load;
    }
}
