package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import java.util.Arrays;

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
        double[] servers = structure.stations().stream()
                .mapToDouble(station -> last(station.servers(recent)))
                .toArray();
        double[] imbalance = structure.stations().stream()
                .mapToDouble(station -> last(station.imbalance(recent)))
                .toArray();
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
        return new OperatingLoad(
                Arrays.stream(throughput).map(rate -> rate * factor).toArray(),
                users,
                thinkTime,
                servers,
                serversPerReplica,
                imbalance);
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
            Arrays.setAll(requests, i -> weights[i] * Statistics.orZero(rate[i]));
            load.throughput[c] = Statistics.orZero(Statistics.sum(requests) / Statistics.sum(weights));
            load.users[c] = Statistics.weightedMean(history.get(Measure.USERS.of(name)), weights);
            double stated = Statistics.weightedMean(history.get(Measure.THINK_TIME.of(name)), requests);
            double cycle = load.users[c] / load.throughput[c];
            double idle = cycle - Statistics.weightedMean(history.get(Measure.RESPONSE_TIME.of(name)), requests);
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
