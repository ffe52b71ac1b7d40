package dev.headroom.builder.demands;

import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What was learned of one service.
 *
 * @param calls by caller; each fit's demands are calls per request of a workload
 * @param delay seconds per request of a workload for which a thread is held without computing or calling
 * @param processorShare its part of its processor's work
 * @param networkDelay seconds per call between the client's clock and the server's
 * @param senders the callers that do not wait for it
 */
public record ServiceFit(
        Map<String, DemandFit> calls,
        DemandFit delay,
        double processorShare,
        double networkDelay,
        List<String> senders) {
    /** A stored fit may have no senders. */
    public ServiceFit {
        senders = Objects.requireNonNullElse(senders, List.of());
    }
}
