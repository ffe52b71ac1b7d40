package dev.headroom.queueing.model;

import java.util.Map;

/**
 * The demands of a request, or of the part of it that runs while a pool or lock is held.
 *
 * @param holding further work by the pool or lock held during it; pools may nest
 */
public record Work(Map<String, Demand> demands, Map<String, Work> holding) {
    public static final Work NONE = new Work(Map.of(), Map.of());

    public Work {
        demands = Named.copy(demands);
        holding = Named.copy(holding);
    }

    public Work with(String resource, Demand demand) {
        return new Work(Named.with(demands, resource, demand), holding);
    }

    public Work holding(String poolOrLock, Work work) {
        return new Work(demands, Named.with(holding, poolOrLock, work));
    }

    /** Seconds asked of a resource in all, held or not. */
    public double secondsAt(String resource) {
        Demand own = demands.get(resource);
        double seconds = own == null ? 0 : own.seconds();
        for (Work held : holding.values()) {
            seconds += held.secondsAt(resource);
        }
        return seconds;
    }
}
