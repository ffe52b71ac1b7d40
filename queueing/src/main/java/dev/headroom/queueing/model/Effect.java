package dev.headroom.queueing.model;

import java.util.List;

/** Something about a workload that no measurement shows yet, and that makes its demands or its load depend on the solution. */
public sealed interface Effect {
    /**
     * Transactions that abort on a conflict and try again. All workloads with retries share their data.
     *
     * @param items how many there are to conflict on, each as likely as any other
     * @param wasted the share of its demands that an aborted attempt has made
     * @param backoff seconds between attempts
     */
    record Retries(double items, int reads, int writes, double wasted, double backoff) implements Effect {}

    /**
     * Users who lose their place in a pool while they think, and must be brought back.
     *
     * @param time seconds at the device to swap one in and another out
     */
    record Swapping(String pool, String device, double time) implements Effect {}

    /**
     * Misses that grow as memory is divided among more requests. All workloads with paging share their memory.
     *
     * @param lifetime by rising memory per request
     * @param faultTime seconds at the device for one miss
     */
    record Paging(double memory, List<Lifetime> lifetime, String processor, String device, double faultTime)
            implements Effect {
        public Paging {
            lifetime = List.copyOf(lifetime);
        }
    }

    /** The seconds of processor time between misses, with so much memory. */
    record Lifetime(double memory, double seconds) {}

    /** Load that varies over a cycle. The cycles of all workloads are stretched to one length. */
    record Profile(List<Period> periods) implements Effect {
        public Profile {
            periods = List.copyOf(periods);
        }
    }

    /** Seconds at a multiple of the workload's arrival rate or users. */
    record Period(double duration, double load) {}

    /** A throughput that the scheduler guarantees to a closed workload, whatever its priority. */
    record Goal(double throughput) implements Effect {}

    /** A source that stops when it has used its credit, which comes back a window of {@code size} messages at a time. */
    record Window(int size) implements Effect {}
}
