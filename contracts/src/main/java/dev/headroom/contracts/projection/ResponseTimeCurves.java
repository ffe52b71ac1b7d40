package dev.headroom.contracts.projection;

import dev.headroom.contracts.AddedLater;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Response time against load, from idle to near capacity.
 *
 * @param loads rising multiples of the current load, at which every curve has a value
 * @param throughputs the total at each load
 * @param overall the mean over all requests
 * @param cautions a sentence for each reason why the solver's times can be far off, with the load from which it applies
 */
public record ResponseTimeCurves(
        List<Double> loads,
        List<Double> throughputs,
        Curve overall,
        Map<String, Curve> workloads,
        @AddedLater List<String> cautions) {

    public ResponseTimeCurves {
        cautions = Objects.requireNonNullElse(cautions, List.of());
    }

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
