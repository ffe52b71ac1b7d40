package dev.headroom.contracts.projection;

import java.util.List;
import java.util.Map;

/**
 * Response time against load, from idle to near capacity.
 *
 * @param loads rising multiples of the current load, at which every curve has a value
 * @param throughputs the total at each load
 * @param overall the mean over all requests
 */
public record ResponseTimeCurves(
        List<Double> loads, List<Double> throughputs, Curve overall, Map<String, Curve> workloads) {

    /**
     * Seconds at each load. A list ends early where its times have no bound, and is empty where they are unknown.
     *
     * @param low with {@code high}, the band that the doubt about capacity and the held-out error put around the mean
     * @param measured windows at about today's mix and servers
     */
    public record Curve(
            List<Double> mean,
            List<Double> low,
            List<Double> high,
            List<Double> p95,
            List<Double> p99,
            List<Point> measured) {}

    /** One window: the system's total throughput, and a mean response time. */
    public record Point(double throughput, double responseTime) {}
}
