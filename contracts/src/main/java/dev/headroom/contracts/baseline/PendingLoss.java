package dev.headroom.contracts.baseline;

/**
 * A resource has been busier than its baseline explains, though not yet for long enough to change the baseline.
 *
 * @param capacityLeft the share of the resource's capacity that remains while this lasts
 * @param inBackground whether no workload is to blame
 */
public record PendingLoss(String resource, double capacityLeft, boolean inBackground) {}
