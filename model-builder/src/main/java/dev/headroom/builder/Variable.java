package dev.headroom.builder;

/**
 * One column of the evidence.
 *
 * @param name the workload, resource or service that is measured
 * @param by the workload or caller that the measure is attributed to; empty for a total
 */
record Variable(Measure measure, String name, String by) {
    enum Measure {
        THROUGHPUT,
        RESPONSE_TIME,
        P95,
        USERS,
        THINK_TIME,
        /** Mean busy servers. */
        BUSY,
        SERVERS,
        OPERATIONS,
        QUEUE_DEPTH,
        ACCOUNTED_BUSY,
        LOGICAL_OPERATIONS,
        CALLS,
        /** Mean calls in progress, as the server sees them. */
        SERVING,
        /** Mean calls in progress, as the client sees them. */
        AWAITING;

        Variable of(String name) {
            return new Variable(this, name, "");
        }

        Variable of(String name, String by) {
            return new Variable(this, name, by);
        }
    }
}
