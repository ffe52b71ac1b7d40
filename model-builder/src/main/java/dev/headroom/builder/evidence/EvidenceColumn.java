package dev.headroom.builder.evidence;

/**
 * One column of the evidence.
 *
 * @param name the workload, resource or service that is measured
 * @param by the workload or caller that the measure is attributed to; empty for a total
 */
public record EvidenceColumn(Measure measure, String name, String by) {
    /** Stands for every caller that is not a service. */
    public static final String OUTSIDE = "";

    public enum Measure {
        THROUGHPUT,
        RESPONSE_TIME,
        P95,
        /** The share of all requests that failed or were refused. It has no name. */
        FAILING_SHARE,
        USERS,
        THINK_TIME,
        /** Mean busy servers. */
        BUSY,
        SERVERS,
        SERVERS_PER_REPLICA,
        /** The multiple of an even share that the busiest replica has lately had. */
        IMBALANCE,
        /** The requests of the replica that had most in this window, as a multiple of an even share. */
        HOT_LOAD,
        /** The busy servers, were every replica as busy as that one. */
        HOT_BUSY,
        /** Mean threads that were ready to run and had no core. */
        RUN_QUEUE,
        OPERATIONS,
        QUEUE_DEPTH,
        ACCOUNTED_BUSY,
        LOGICAL_OPERATIONS,
        CALLS,
        /** Mean calls in progress, as the server sees them. */
        SERVING,
        /** Mean calls in progress, as the client sees them. */
        AWAITING;

        public EvidenceColumn of(String name) {
            return new EvidenceColumn(this, name, "");
        }

        public EvidenceColumn of(String name, String by) {
            return new EvidenceColumn(this, name, by);
        }
    }
}
