package dev.headroom.queueing.preemption;

/**
 * How a pool's holders use the queue at which they are preempted.
 *
 * @param holders per second, who use the queue at all
 * @param visits per second, which they make there
 */
public record QueueVisits(double holders, double visits) {
    /**
     * The separate stays per second among so many visits to another resource. Visits with none to the queue between them are one stay. Fewer than
     * one for each holder count as one, since the rest have a stay of no length.
     */
    public double staysAmong(double visitsElsewhere) {
        return Math.min(visits, Math.max(holders, visitsElsewhere));
    }
}
