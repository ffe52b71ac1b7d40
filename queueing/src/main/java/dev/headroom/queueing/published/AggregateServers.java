package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.mva.SingleClassMva;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.FixedPoint;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The aggregate server method (Agrawal and Buzen 1981): each lock is a queue whose demand is the time for which it is
 * held, and each phase's demands are divided by the share of the server that the phase gets while it is there. Those
 * shares are equations B3 and B4, whose k! must be k times k! in B4. Throughput comes out up to about 6% high.
 */
final class AggregateServers {
    private static final int MOST_USERS = 5000;
    private static final int MOST_LOCKS = 12;

    private final Model model;
    private final Intensity.Closed intensity;
    private final int users;
    private final List<String> names;
    private final List<String> locks;
    /** By phase and then resource; phase 0 is outside all locks. */
    private final double[][] demands;

    private AggregateServers(Model model) {
        this.model = model;
        Workload workload = model.workloads().values().iterator().next();
        intensity = ModelKindChecks.closed(workload);
        users = (int) intensity.users();
        names = List.copyOf(model.resources().keySet());
        locks = List.copyOf(workload.work().holding().keySet());
        demands = Stream.concat(Stream.of(workload.work()), workload.work().holding().values().stream())
                .map(work -> names.stream()
                        .mapToDouble(name ->
                                work.demands().getOrDefault(name, Demand.of(0)).seconds())
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Whether the model is one closed workload on single servers, with locks that do not nest. */
    static boolean fits(Model model) {
        Workload workload = model.workloads().values().iterator().next();
        Map<String, Work> holding = workload.work().holding();
        return model.workloads().size() == 1
                && ModelKindChecks.wholeUsers(model)
                && ModelKindChecks.singleServers(model)
                && ModelKindChecks.closed(workload).users() <= MOST_USERS
                && holding.size() <= MOST_LOCKS
                && holding.keySet().stream()
                        .allMatch(lock -> model.resource(lock).servers() == 1)
                && holding.values().stream().allMatch(work -> work.holding().isEmpty());
    }

    static Performance solve(Model model) {
        AggregateServers method = new AggregateServers(model);
        double[] start = new double[method.demands.length * method.names.size()];
        Arrays.fill(start, 1);
        FixedPoint shares = FixedPoint.find(start, guess -> method.shares(method.stretched(guess)));
        return method.performance(method.stretched(shares.values())).after("aggregate server", shares.converged());
    }

    private double[][] stretched(double[] shares) {
        double[][] stretched = new double[demands.length][names.size()];
        for (int z = 0; z < demands.length; z++) {
            for (int k = 0; k < names.size(); k++) {
                stretched[z][k] = demands[z][k] / shares[z * names.size() + k];
            }
        }
        return stretched;
    }

    private boolean isQueue(int k) {
        return model.resource(names.get(k)).isQueue();
    }

    /** The stations are the resources, of which a lock is its aggregate server. */
    private SingleClassMva chain(double[][] stretched) {
        double delay = intensity.thinkTime();
        double[] times = new double[names.size()];
        for (int k = 0; k < times.length; k++) {
            int lock = locks.indexOf(names.get(k));
            times[k] = lock >= 0 ? Arrays.stream(stretched[lock + 1]).sum() : isQueue(k) ? stretched[0][k] : 0;
            delay += isQueue(k) ? 0 : stretched[0][k];
        }
        ServiceRates[] rates = new ServiceRates[times.length];
        Arrays.fill(rates, ServiceRates.of(1));
        return new SingleClassMva(delay, times, rates, users);
    }

    private double[] shares(double[][] stretched) {
        SingleClassMva chain = chain(stretched);
        double[] shares = new double[demands.length * names.size()];
        Arrays.setAll(
                shares,
                i -> isQueue(i % names.size()) ? share(chain, stretched, i / names.size(), i % names.size()) : 1);
        return shares;
    }

    private double share(SingleClassMva chain, double[][] stretched, int phase, int k) {
        double[] subsets = new double[demands.length];
        subsets[0] = 1;
        for (int z = 1; z < demands.length; z++) {
            for (int size = z; size > 0 && z != phase; size--) {
                subsets[size] += subsets[size - 1] * stretched[z][k];
            }
        }
        double outside = stretched[0][k];
        double share = phase == 0 ? 1 : 0;
        // Normalizing constants are relative to G(N - 1); this one is G(N - size).
        double constant = 1;
        double sign = 1;
        for (int size = 1; size <= Math.min(locks.size(), phase == 0 ? users - 1 : users); size++) {
            double sum = 0;
            double term = constant * chain.throughput(users - size) / (size + 1);
            for (int c = 1; c <= users - size; c++) {
                sum += term;
                term *= outside * chain.throughput(users - size - c) * c / (c + size + 1);
            }
            double next = constant * chain.throughput(users - size);
            share += sign
                    * (phase == 0
                            ? -subsets[size] * (next - size * sum)
                            : subsets[size - 1] * (constant / size - outside * sum));
            constant = next;
            sign = -sign;
        }
        return Math.max(1e-9, Math.min(1, share));
    }

    private Performance performance(double[][] stretched) {
        SingleClassMva chain = chain(stretched);
        ResidenceTimes residences = new ResidenceTimes(model, new double[] {chain.throughput(users)});
        for (int k = 0; k < names.size(); k++) {
            residences.served(0, k, demands[0][k], stretched[0][k] * (isQueue(k) ? chain.stretch(k, users - 1) : 1), 1);
            for (int z = 1; z < demands.length; z++) {
                residences.served(0, k, demands[z][k], stretched[z][k], 1);
            }
        }
        for (int z = 1; z < demands.length; z++) {
            int lock = names.indexOf(locks.get(z - 1));
            double holding = Arrays.stream(stretched[z]).sum();
            residences.held(0, lock, holding * (chain.stretch(lock, users - 1) - 1), holding);
        }
        return residences.performance(Method.AGGREGATE_SERVER);
    }
}
