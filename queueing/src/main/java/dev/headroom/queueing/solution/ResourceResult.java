package dev.headroom.queueing.solution;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.model.Named;
import java.util.Map;

/**
 * How busy one resource or task is.
 *
 * @param utilization per server, from 0 to 1, background included; 0 for a delay
 * @param queueLength mean requests present, whether served, holding or waiting; infinite under overload
 * @param shares the part of the utilization that each workload causes; with the background they add up to it
 */
public record ResourceResult(double utilization, double queueLength, Map<String, Double> shares) {
    @Internal
    public ResourceResult {
        shares = Named.copy(shares);
    }
}
