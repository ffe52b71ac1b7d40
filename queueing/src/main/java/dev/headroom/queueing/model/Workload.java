package dev.headroom.queueing.model;

import java.util.Map;

/**
 * One class of requests.
 *
 * @param calls mean number of calls that a request makes to each entry of a task
 * @param priority larger wins, at resources scheduled by priority
 * @param weight relative share, at resources scheduled by weight
 */
public record Workload(Intensity intensity, Work work, Map<String, Double> calls, int priority, double weight) {
    public Workload {
        calls = Named.copy(calls);
    }

    public static Workload open(double arrivalRate) {
        return new Workload(new Intensity.Open(arrivalRate), Work.NONE, Map.of(), 0, 1);
    }

    public static Workload closed(double users, double thinkTime) {
        return new Workload(new Intensity.Closed(users, thinkTime), Work.NONE, Map.of(), 0, 1);
    }

    public Workload withIntensity(Intensity value) {
        return new Workload(value, work, calls, priority, weight);
    }

    public Workload withWork(Work value) {
        return new Workload(intensity, value, calls, priority, weight);
    }

    public Workload withDemand(String resource, double seconds) {
        return withWork(work.with(resource, Demand.of(seconds)));
    }

    public Workload withCalls(String entry, double count) {
        return new Workload(intensity, work, Named.with(calls, entry, count), priority, weight);
    }

    public Workload withPriority(int value) {
        return new Workload(intensity, work, calls, value, weight);
    }

    public Workload withWeight(double value) {
        return new Workload(intensity, work, calls, priority, value);
    }
}
