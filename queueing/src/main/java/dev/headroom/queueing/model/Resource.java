package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that requests use or hold.
 *
 * @param servers servers of a queue, or the size of a pool; 0.6 is a CPU limit of 600m
 * @param background utilization per server that belongs to no workload
 * @param speedup service rate with n present, relative to one server; the last holds on; empty for plain servers
 * @param overhead every demand here is multiplied by {@code 1 + overhead * utilization}; above -1
 * @param attachment the shared paths through which a device is reached
 * @param queueing how much of the theoretical wait for a pool or lock is really felt
 * @param hybrid whether admission to a pool is simulated, with what lies inside as a flow equivalent
 */
public record Resource(
        Kind kind,
        Scheduling scheduling,
        double servers,
        double background,
        List<Double> speedup,
        double overhead,
        @Nullable Attachment attachment,
        double queueing,
        boolean hybrid) {

    public enum Kind {
        QUEUE,
        DELAY,
        POOL,
        LOCK,
        PATH
    }

    public enum Scheduling {
        PROCESSOR_SHARING,
        FCFS,
        PRIORITY,
        WEIGHTED
    }

    @Internal
    public Resource {
        speedup = List.copyOf(speedup);
    }

    public static Resource of(Kind kind) {
        return new Resource(kind, Scheduling.PROCESSOR_SHARING, 1, 0, List.of(), 0, null, 1, false);
    }

    /** Whether requests are served by it, and slow each other down. */
    public boolean isQueue() {
        return kind == Kind.QUEUE || kind == Kind.PATH;
    }

    /** Whether requests hold it while they work elsewhere: a pool or a lock. */
    public boolean isHeld() {
        return kind == Kind.POOL || kind == Kind.LOCK;
    }

    /** Seconds of demand that a queue serves per second with so many present. Each server follows the speedup. */
    public double rate(double present) {
        double each = present / servers;
        if (speedup.isEmpty()) {
            return Math.min(present, servers);
        }
        if (each >= speedup.size()) {
            return peakRate();
        }
        int whole = (int) each;
        double below = whole == 0 ? 0 : speedup.get(whole - 1);
        return servers * (below + (each - whole) * (speedup.get(whole) - below));
    }

    /** The rate under a long queue, which utilization is measured against. */
    public double peakRate() {
        return speedup.isEmpty() ? servers : servers * speedup.get(speedup.size() - 1);
    }

    /** Whether a queue's background comes as requests that share its servers. Otherwise it slows them all. */
    @Internal
    public boolean backgroundArrives() {
        return background > 0 && scheduling == Scheduling.PROCESSOR_SHARING && (servers > 1 || !speedup.isEmpty());
    }

    public Resource withScheduling(Scheduling value) {
        return new Resource(kind, value, servers, background, speedup, overhead, attachment, queueing, hybrid);
    }

    public Resource withServers(double value) {
        return new Resource(kind, scheduling, value, background, speedup, overhead, attachment, queueing, hybrid);
    }

    public Resource withBackground(double value) {
        return new Resource(kind, scheduling, servers, value, speedup, overhead, attachment, queueing, hybrid);
    }

    public Resource withSpeedup(List<Double> value) {
        return new Resource(kind, scheduling, servers, background, value, overhead, attachment, queueing, hybrid);
    }

    public Resource withOverhead(double value) {
        return new Resource(kind, scheduling, servers, background, speedup, value, attachment, queueing, hybrid);
    }

    public Resource withAttachment(@Nullable Attachment value) {
        return new Resource(kind, scheduling, servers, background, speedup, overhead, value, queueing, hybrid);
    }

    public Resource withQueueing(double value) {
        return new Resource(kind, scheduling, servers, background, speedup, overhead, attachment, value, hybrid);
    }

    public Resource withHybrid(boolean value) {
        return new Resource(kind, scheduling, servers, background, speedup, overhead, attachment, queueing, value);
    }
}
