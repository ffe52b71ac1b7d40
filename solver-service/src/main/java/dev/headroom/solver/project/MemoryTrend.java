package dev.headroom.solver.project;

import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.Window;
import java.util.Map;
import java.util.TreeMap;

/**
 * A line through a replica's memory against the requests that it holds at once, over its recent windows. Memory that grows with
 * time and not with load, as a leak's or a cache's does, does not follow that line, and gives no answer.
 *
 * @param requests with {@code bytes}, the means; the other three are the second moments about them
 */
record MemoryTrend(
        int windows, double requests, double bytes, double requestsVariance, double bytesVariance, double covariance) {
    static final MemoryTrend NONE = new MemoryTrend(0, 0, 0, 0, 0, 0);

    private static final int WINDOWS_KEPT = 1500;
    private static final int FEWEST_WINDOWS = 30;

    /** The share of memory's variance that the requests must explain. */
    private static final double EXPLAINED = 0.6;

    MemoryTrend after(double present, double used) {
        int count = Math.min(WINDOWS_KEPT, windows + 1);
        double weight = 1.0 / count;
        double x = present - requests;
        double y = used - bytes;
        return new MemoryTrend(
                count,
                requests + weight * x,
                bytes + weight * y,
                (1 - weight) * (requestsVariance + weight * x * x),
                (1 - weight) * (bytesVariance + weight * y * y),
                (1 - weight) * (covariance + weight * x * y));
    }

    /** The requests at once that fill a limit; infinite where memory does not follow them. */
    double requestsAt(double limitBytes) {
        boolean follows = windows >= FEWEST_WINDOWS
                && covariance > 0
                && covariance * covariance >= EXPLAINED * requestsVariance * bytesVariance;
        return follows ? requests + (limitBytes - bytes) * requestsVariance / covariance : Double.POSITIVE_INFINITY;
    }

    /** The trends of the resources whose memory a window reports. */
    static Map<String, MemoryTrend> after(Map<String, MemoryTrend> earlier, Window window, WindowTraffic traffic) {
        Double responseTime = traffic.meanResponseTime();
        Map<String, MemoryTrend> trends = new TreeMap<>(earlier);
        trends.keySet().retainAll(window.resources().keySet());
        window.resources().forEach((name, reading) -> {
            Deployment deployment = reading.deployment();
            Double used = deployment == null ? null : deployment.memoryBytes();
            if (deployment != null
                    && used != null
                    && responseTime != null
                    && deployment.replicas() > 0
                    && traffic.complete()) {
                trends.put(
                        name,
                        trends.getOrDefault(name, NONE)
                                .after(traffic.throughput() * responseTime / deployment.replicas(), used));
            }
        });
        return trends;
    }
}
