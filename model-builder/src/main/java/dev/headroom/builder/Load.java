package dev.headroom.builder;

import dev.headroom.builder.Variable.Measure;
import java.util.Arrays;

/**
 * The traffic and the server counts at which a model is solved, in the order of a {@link Structure}.
 *
 * @param users NaN for an open workload
 * @param thinkTime NaN where unknown
 * @param servers NaN where not measured
 */
record Load(double[] throughput, double[] users, double[] thinkTime, double[] servers) {
    /** Each window back counts this much of the one after it: a new mix is nine tenths in after five windows. */
    private static final double FADING = 0.63;

    static final int RECENT = 10;

    /** The share of a cycle that must be unaccounted for before a stated think time is overruled. */
    private static final double UNEXPLAINED = 0.2;

    static Load mean(Structure structure, WindowHistory history) {
        return weighted(structure, history, history.seconds());
    }

    /** The traffic of the last few windows, on the servers that were counted last. */
    static Load current(Structure structure, WindowHistory recent) {
        double[] fading = new double[recent.size()];
        Arrays.setAll(fading, i -> Math.pow(FADING, fading.length - i));
        Load smoothed = weighted(structure, recent, fading);
        double[] servers = structure.stations().stream()
                .mapToDouble(station -> Arrays.stream(station.servers(recent))
                        .filter(Double::isFinite)
                        .reduce((earlier, later) -> later)
                        .orElse(Double.NaN))
                .toArray();
        return new Load(smoothed.throughput, smoothed.users, smoothed.thinkTime, servers);
    }

    boolean closed(int workload) {
        return users[workload] > 0;
    }

    /** The population of all closed workloads. */
    double population() {
        return Statistics.sum(users);
    }

    double total() {
        return Statistics.sum(throughput);
    }

    Load withThinkTime(double[] value) {
        return new Load(throughput, users, value, servers);
    }

    private static Load weighted(Structure structure, WindowHistory history, double[] weights) {
        int size = structure.workloads().size();
        Load load = new Load(new double[size], new double[size], new double[size], new double[0]);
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
            load.thinkTime[c] = idle - stated > UNEXPLAINED * cycle ? idle : stated;
        }
        double[] servers = structure.stations().stream()
                .mapToDouble(station -> Statistics.weightedMean(station.servers(history), weights))
                .toArray();
        return new Load(load.throughput, load.users, load.thinkTime, servers);
    }
}
