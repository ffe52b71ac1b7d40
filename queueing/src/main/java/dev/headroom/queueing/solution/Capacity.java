package dev.headroom.queueing.solution;

import dev.headroom.queueing.api.Internal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How far traffic can grow at the same mix.
 *
 * @param throughput the most completions per second over all workloads; infinite if nothing can fill
 * @param loadFactor that throughput as a multiple of the offered one; below 1 under overload
 * @param limits everything that can fill, in the order in which it does; the first is the bottleneck
 * @param peakAt where throughput falls again under more load, the multiple of the users at which it is highest
 */
public record Capacity(
        double throughput,
        double loadFactor,
        List<Limit> limits,
        @Nullable Double peakAt) {
    @Internal
    public Capacity {
        limits = List.copyOf(limits);
    }

    @Internal
    public Capacity(double throughput, double loadFactor, List<Limit> limits) {
        this(throughput, loadFactor, limits, null);
    }

    /** What stops throughput first; empty if nothing does. */
    public Optional<String> bottleneck() {
        return limits.isEmpty() ? Optional.empty() : Optional.of(limits.get(0).resource());
    }

    /**
     * Where one resource or task fills.
     *
     * @param waitsOn for a pool, lock or task that fills only because something beneath it is saturated, that thing
     */
    public record Limit(
            String resource, double loadFactor, @Nullable String waitsOn) {
        /** A pool or task is not to blame if it fills at this share of the load that stops something beneath it. */
        @Internal
        public static final double SATURATED = 0.9;

        @Internal
        public Limit {}

        @Internal
        public static Limit of(String resource, double loadFactor) {
            return new Limit(resource, loadFactor, null);
        }
    }
}
