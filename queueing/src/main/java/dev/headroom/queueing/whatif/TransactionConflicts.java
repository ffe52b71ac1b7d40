package dev.headroom.queueing.whatif;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.percentile.ResponseTimeDistribution;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.queueing.transform.ModelTransformation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Transactions that conflict, abort and try again (Lazowska et al. 1984, Algorithm 15.1). An attempt succeeds if none
 * of its items is claimed by an attempt under way that will succeed; each failure adds to the demands. The parameters
 * are the attempts that each workload needs.
 */
final class TransactionConflicts implements ModelTransformation {
    private static final double MOST_ATTEMPTS = 1e6;

    private final Model model;
    private final Map<String, Effect.Retries> retries;
    private final List<String> names;
    private final String backoff;

    TransactionConflicts(Model model) {
        this.model = model;
        retries = model.effects(Effect.Retries.class);
        names = List.copyOf(retries.keySet());
        backoff = model.unusedName("backoff");
    }

    @Override
    public String name() {
        return "retries";
    }

    @Override
    public double[] start() {
        return names.stream().mapToDouble(name -> 1).toArray();
    }

    @Override
    public Model apply(double[] attempts) {
        Model plain = model.without(Effect.Retries.class);
        if (retries.values().stream().anyMatch(effect -> effect.backoff() > 0)) {
            plain = plain.with(backoff, Resource.of(Resource.Kind.DELAY));
        }
        for (int i = 0; i < attempts.length; i++) {
            Workload workload = plain.workload(names.get(i));
            double runs = runs(i, attempts);
            Work work = workload.work().map((resource, demand) -> demand.repeated(runs));
            for (Map.Entry<String, Double> call : workload.calls().entrySet()) {
                workload = workload.withCalls(call.getKey(), call.getValue() * runs);
            }
            if (effect(i).backoff() > 0) {
                work = work.with(
                        backoff,
                        Demand.of(Math.max(0, attempts[i] - 1), effect(i).backoff()));
            }
            plain = plain.with(names.get(i), workload.withWork(work));
        }
        return plain;
    }

    private Effect.Retries effect(int i) {
        return Objects.requireNonNull(retries.get(names.get(i)));
    }

    /** How many times over a transaction makes its demands. */
    private double runs(int i, double[] attempts) {
        return 1 + effect(i).wasted() * Math.max(0, attempts[i] - 1);
    }

    @Override
    public double[] update(double[] attempts, Performance simpler) {
        if (names.stream()
                .anyMatch(name -> Double.isInfinite(simpler.workload(name).responseTime()))) {
            return attempts;
        }
        double[] next = new double[attempts.length];
        for (int i = 0; i < next.length; i++) {
            double written = 0;
            double read = 0;
            for (int j = 0; j < next.length; j++) {
                WorkloadResult other = simpler.workload(names.get(j));
                double seconds = (ConcurrentRequests.activeSeconds(model, other) - other.residenceAt(backoff))
                        / runs(j, attempts);
                double active =
                        ConcurrentRequests.met(model, names.get(i), names.get(j)) * other.throughput() * seconds;
                written += active * effect(j).writes();
                read += active * effect(j).reads();
            }
            double success = misses(effect(i).items(), written, effect(i).reads())
                    * misses(effect(i).items(), written + read, effect(i).writes());
            next[i] = Math.min(1 / success, MOST_ATTEMPTS);
        }
        return next;
    }

    /** The chance that none of so many items, drawn without replacement, is among those claimed. */
    private static double misses(double items, double claimed, int drawn) {
        double chance = 1;
        for (int i = 0; i < drawn; i++) {
            chance *= Math.max(0, 1 - claimed / (items - i));
        }
        return chance;
    }

    /** The number of attempts is geometric, which lengthens the tail. */
    @Override
    public Performance restore(double[] attempts, Performance simpler) {
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(simpler.workloads());
        for (int i = 0; i < attempts.length; i++) {
            WorkloadResult result = simpler.workload(names.get(i));
            double failure = Math.max(0, 1 - 1 / attempts[i]);
            if (Double.isFinite(result.responseTime()) && result.responseTime() > 0) {

                double once = (result.responseTime() - result.residenceAt(backoff)) / runs(i, attempts);
                double again = effect(i).wasted() * once + effect(i).backoff();
                Moments lost = Moments.constant(again).repeated(failure).sometimes(failure);
                TimeDistribution last = ResponseTimeDistribution.of(
                        model, scaled(simpler, names.get(i), 1 / runs(i, attempts)), names.get(i));
                workloads.put(names.get(i), result.withDistribution(last.map(moments -> moments.plus(lost))));
            }
        }
        return simpler.withResults(workloads, simpler.resources());
    }

    /** The means with one workload's times those of a single attempt. */
    private Performance scaled(Performance means, String name, double share) {
        WorkloadResult result = means.workload(name);
        Map<String, Double> residence = new LinkedHashMap<>(result.residence());
        residence.remove(backoff);
        residence.replaceAll((resource, seconds) -> seconds * share);
        double seconds = (result.responseTime() - result.residenceAt(backoff)) * share;
        return means.withResults(
                Named.with(means.workloads(), name, WorkloadResult.of(result.throughput(), seconds, residence)),
                means.resources());
    }
}
