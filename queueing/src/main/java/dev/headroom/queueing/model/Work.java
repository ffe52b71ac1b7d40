package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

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

    /** Both pieces of work. Demands at one resource become one, with this work's {@code queueing}. */
    public Work plus(Work other) {
        Map<String, Demand> all = new LinkedHashMap<>(demands);
        other.demands.forEach((resource, demand) -> all.merge(resource, demand, Demand::plus));
        Map<String, Work> held = new LinkedHashMap<>(holding);
        other.holding.forEach((pool, work) -> held.merge(pool, work, Work::plus));
        return new Work(all, held);
    }

    /** The same work with each demand, held or not, changed. The function is given the resource's name. */
    public Work map(BiFunction<String, Demand, Demand> change) {
        Map<String, Demand> changed = new LinkedHashMap<>();
        demands.forEach((resource, demand) -> changed.put(resource, change.apply(resource, demand)));
        Map<String, Work> held = new LinkedHashMap<>();
        holding.forEach((pool, work) -> held.put(pool, work.map(change)));
        return new Work(changed, held);
    }

    /** Visits each demand, held or not, with its resource's name. */
    public void forEach(BiConsumer<String, Demand> action) {
        demands.forEach(action);
        holding.values().forEach(work -> work.forEach(action));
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

    /** Seconds asked of all resources together. */
    @Internal
    public double totalSeconds() {
        return demands.values().stream().mapToDouble(Demand::seconds).sum()
                + holding.values().stream().mapToDouble(Work::totalSeconds).sum();
    }

    /** Whether any work is done while a pool or lock is held. */
    @Internal
    public boolean takes(String poolOrLock) {
        return heldUnder(poolOrLock).totalSeconds() > 0;
    }

    /** What is done while a pool or lock is held, at any depth. */
    @Internal
    public Work heldUnder(String poolOrLock) {
        return holding.entrySet().stream()
                .map(held -> held.getKey().equals(poolOrLock)
                        ? held.getValue()
                        : held.getValue().heldUnder(poolOrLock))
                .reduce(NONE, Work::plus);
    }
}
