package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One class of requests.
 *
 * @param calls mean number of calls that a request makes to each entry of a task
 * @param priority larger wins, at resources scheduled by priority
 * @param weight relative share, at resources scheduled by weight
 * @param effects at most one of each kind
 */
public record Workload(
        Intensity intensity, Work work, Map<String, Double> calls, int priority, double weight, List<Effect> effects) {
    @Internal
    public Workload {
        calls = Named.copy(calls);
        effects = List.copyOf(effects);
    }

    public static Workload open(double arrivalRate) {
        return new Workload(new Intensity.Open(arrivalRate), Work.NONE, Map.of(), 0, 1, List.of());
    }

    public static Workload closed(double users, double thinkTime) {
        return new Workload(new Intensity.Closed(users, thinkTime), Work.NONE, Map.of(), 0, 1, List.of());
    }

    public Workload withIntensity(Intensity value) {
        return new Workload(value, work, calls, priority, weight, effects);
    }

    public Workload withWork(Work value) {
        return new Workload(intensity, value, calls, priority, weight, effects);
    }

    public Workload withDemand(String resource, double seconds) {
        return withWork(work.with(resource, Demand.of(seconds)));
    }

    public Workload withCalls(String entry, double count) {
        return new Workload(intensity, work, Named.with(calls, entry, count), priority, weight, effects);
    }

    public Workload withPriority(int value) {
        return new Workload(intensity, work, calls, value, weight, effects);
    }

    public Workload withWeight(double value) {
        return new Workload(intensity, work, calls, priority, value, effects);
    }

    /** Adds an effect, or replaces the one of its kind. */
    public Workload with(Effect effect) {
        List<Effect> all = new ArrayList<>(without(effect.getClass()).effects);
        all.add(effect);
        return new Workload(intensity, work, calls, priority, weight, all);
    }

    public Workload without(Class<? extends Effect> kind) {
        List<Effect> rest =
                effects.stream().filter(effect -> !kind.isInstance(effect)).toList();
        return new Workload(intensity, work, calls, priority, weight, rest);
    }

    public <E extends Effect> Optional<E> effect(Class<E> kind) {
        return effects.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    /** Its users; infinite if it is open. */
    @Internal
    public double population() {
        return intensity instanceof Intensity.Closed closed ? closed.users() : Double.POSITIVE_INFINITY;
    }

    /** The share of so many like users or holders that one of them can meet, since none meets itself. */
    @Internal
    public static double othersAmong(double count) {
        return 1 - 1 / Math.max(1, count);
    }
}
