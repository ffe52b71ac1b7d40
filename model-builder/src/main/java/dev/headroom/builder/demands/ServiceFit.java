package dev.headroom.builder.demands;

import java.util.Map;

/**
 * What was learned of one service.
 *
 * @param calls by caller; each fit's demands are calls per request of a workload
 * @param delay seconds per request of a workload for which a thread is held without computing or calling
 * @param processorShare its part of its processor's work
 * @param networkDelay seconds per call between the client's clock and the server's
 */
public record ServiceFit(Map<String, DemandFit> calls, DemandFit delay, double processorShare, double networkDelay) {}
