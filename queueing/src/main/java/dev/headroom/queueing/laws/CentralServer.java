package dev.headroom.queueing.laws;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Pooch and Warner's central server for light load: a job slot that finishes stays idle for a while, so the number of
 * jobs at work varies and need not be whole. It is solved in their closed form, which is independent of mean value
 * analysis but needs demands that differ (equations 6 to 10).
 *
 * @param slots the most jobs at work at once
 * @param idle mean seconds for which a slot stays empty
 * @param demands seconds per job, by single server
 */
public record CentralServer(int slots, double idle, Map<String, Double> demands) {
    /** The name of the workload in {@link #model}. */
    public static final String JOBS = "jobs";

    public CentralServer {
        demands = Named.copy(demands);
    }

    /** From accounting totals: the jobs finished, and the seconds for which each server was busy. */
    public static CentralServer fromAccounts(int slots, double idle, double jobs, Map<String, Double> busy) {
        Map<String, Double> demands = new LinkedHashMap<>(busy);
        demands.replaceAll((server, seconds) -> seconds / jobs);
        return new CentralServer(slots, idle, demands);
    }

    /** The same as an ordinary model, which takes any demands. */
    public Model model() {
        Model model = Model.EMPTY;
        Workload jobs = Workload.closed(slots, idle);
        for (Map.Entry<String, Double> demand : demands.entrySet()) {
            model = model.with(demand.getKey(), Resource.of(Resource.Kind.QUEUE));
            jobs = jobs.withDemand(demand.getKey(), demand.getValue());
        }
        return model.with(JOBS, jobs);
    }

    public double throughput() {
        return constant(slots - 1) / constant(slots) / idle;
    }

    public double utilization(String server) {
        return OperationalLaws.utilization(throughput(), Named.get(demands, server), 1);
    }

    /** The mean number of jobs at work. */
    public double multiprogrammingLevel() {
        return slots - OperationalLaws.population(throughput(), idle);
    }

    private double constant(int jobs) {
        double[] relative =
                demands.values().stream().mapToDouble(demand -> demand / idle).toArray();
        if (Arrays.stream(relative).distinct().count() < relative.length) {
            throw new IllegalStateException("the closed form needs demands that differ; solve model() instead");
        }
        double constant = 0;
        for (double own : relative) {
            double weight = 1;
            for (double other : relative) {
                weight *= other == own ? 1 : own / (own - other);
            }
            double term = Math.pow(own, jobs);
            for (int waiting = 0; waiting <= jobs; waiting++) {
                constant += weight * term;
                term /= own * (waiting + 1);
            }
        }
        return constant;
    }
}
