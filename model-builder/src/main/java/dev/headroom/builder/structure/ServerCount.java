package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.evidence.WindowObservation;
import dev.headroom.builder.numerics.Erlang;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.model.Resource.Kind;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What is known of a station's servers beyond the count that windows report.
 *
 * @param factor what that count is multiplied by
 * @param low with {@code high}, the 90% interval of the true count as multiples of the one used
 * @param threadsPerCore 0 where unknown
 * @param quota whether they are a quota on faster cores
 * @param shareOfCore the share of a core that a thread gets when it wants one, given the wait that neighbours cause
 */
public record ServerCount(
        double factor, double low, double high, double threadsPerCore, boolean quota, double shareOfCore) {
    static ServerCount of(String name, ResourceReading reading, Window window, WindowHistory history) {
        if (reading.serversAssumed() && reading.kind() == Kind.POOL) {
            return ThreadCountEstimator.learn(name, history);
        }
        double[] servers = history.get(Measure.SERVERS.of(name));
        double each = Statistics.median(history.get(Measure.SERVERS_PER_REPLICA.of(name)));
        double usual = each > 0 ? each : Statistics.median(servers);
        boolean quota = Math.abs(usual - Math.rint(usual)) > 0.01;
        double share = shareOfCore(name, Math.ceil(usual), history);
        if (!reading.serversAssumed()) {
            return new ServerCount(1, 1, 1, threadsPerCore(reading, window), quota, share);
        }
        // A process that was seen to use more cores than were assumed has at least those. Far more is a broken metric.
        double[] busy = history.get(Measure.BUSY.of(name));
        double[] used = new double[busy.length];
        Arrays.setAll(used, i -> busy[i] / servers[i]);
        double seen = Statistics.orZero(Statistics.largest(used, Thresholds.WINDOWS_FOR_EVENT));
        double factor = seen > Thresholds.LAW_SLACK && seen <= Thresholds.MOST_UNCOUNTED_CORES ? Math.ceil(seen) : 1;
        return new ServerCount(
                factor, 1, Thresholds.MOST_UNCOUNTED_CORES, threadsPerCore(reading, window), quota, share);
    }

    /** The wait for a core that the service's own requests cannot explain, even if they come in bursts, is its neighbours' doing. */
    private static double shareOfCore(String name, double cores, WindowHistory history) {
        double[] waiting = history.get(Measure.RUN_QUEUE.of(name));
        double[] busy = history.get(Measure.BUSY.of(name));
        double[] servers = history.get(Measure.SERVERS.of(name));
        double[] excess = new double[busy.length];
        Arrays.setAll(
                excess,
                i -> Double.isNaN(waiting[i])
                        ? Double.NaN
                        : waiting[i] / busy[i]
                                - Thresholds.MOST_FELT_QUEUEING * Erlang.waiting(cores, busy[i] / servers[i]));
        return 1 / (1 + Math.max(0, Statistics.orZero(Statistics.median(excess))));
    }

    public boolean known() {
        return low == 1 && high == 1;
    }

    /** A process that does not say runs on the hardware that its system's machines report. */
    private static double threadsPerCore(ResourceReading own, Window window) {
        return Stream.concat(Stream.of(own), window.resources().values().stream())
                .mapToDouble(reading -> WindowObservation.measured(reading.threadsPerCore()))
                .filter(threads -> threads >= 1)
                .findFirst()
                .orElse(0);
    }
}
