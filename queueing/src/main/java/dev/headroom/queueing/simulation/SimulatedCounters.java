package dev.headroom.queueing.simulation;

import java.util.List;
import java.util.Map;

/**
 * What a simulated system did in one stretch of time, as its counters would show it.
 *
 * @param resources resources and tasks, by name
 */
public record SimulatedCounters(
        double seconds, Map<String, Requests> workloads, Map<String, Use> resources, List<Calls> calls) {
    /**
     * The requests of one workload that ended in the interval.
     *
     * @param seconds the sum of their response times
     */
    public record Requests(long count, double seconds, double p95, double p99) {}

    /**
     * The use of one resource or task.
     *
     * @param busySeconds server-seconds, background included; for a pool, lock or task, the time for which it was held
     * @param presentSeconds request-seconds, waiting or served
     */
    public record Use(long visits, double busySeconds, double presentSeconds) {}

    /**
     * The calls from one workload or task to one entry that were answered in the interval.
     *
     * @param serverSeconds from getting a thread until the reply
     * @param clientSeconds the same, with the network and the wait for a thread; none for an asynchronous entry
     */
    public record Calls(String caller, String entry, long count, double serverSeconds, double clientSeconds) {}
}
