package dev.headroom.queueing.published;

import dev.headroom.queueing.balance.MarkovChain;
import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.PopulationLattice;
import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.mva.SeparableSolvers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Hierarchical decomposition around one queue with priorities (Lazowska et al. 1984, Algorithm 8.1 and section 8.5.1):
 * all else becomes a flow equivalent with a rate for each mix of users, and the two are solved by global balance.
 */
final class HierarchicalDecomposition {
    private static final int MOST_STATES = 1500;

    private final Model model;
    private final String queue;
    private final Workload[] workloads;
    private final PopulationLattice lattice;
    // By state, which is the users at the queue, and then by workload.
    private final double[][] users;
    private final double[][] served;
    private final WorkloadResult[][] rest;

    private HierarchicalDecomposition(Model model) {
        this.model = model;
        queue = ranked(model).get(0);
        workloads = model.workloads().values().toArray(new Workload[0]);
        lattice = ModelKindChecks.lattice(model);
        users = new double[lattice.size()][];
        served = new double[lattice.size()][];
        rest = new WorkloadResult[lattice.size()][];
        int[] population = new int[workloads.length];
        for (int state = 0; state < lattice.size(); state++) {
            users[state] = Arrays.stream(population).asDoubleStream().toArray();
            served[state] = served(users[state]);
            rest[state] = rest(users[state]);
            lattice.advance(population);
        }
    }

    private static List<String> ranked(Model model) {
        return model.resources().keySet().stream()
                .filter(name -> model.resource(name).isQueue()
                        && model.resource(name).scheduling() == Resource.Scheduling.PRIORITY)
                .toList();
    }

    /** Whether the model is small and closed, and each workload uses its one priority queue and something else. */
    static boolean fits(Model model) {
        List<String> ranked = ranked(model);
        return ranked.size() == 1
                && model.resource(ranked.get(0)).background() == 0
                && ModelKindChecks.wholeUsers(model)
                && ModelKindChecks.holdsNothing(model)
                && !model.calibrated()
                && PopulationLattice.size(ModelKindChecks.users(model)) <= MOST_STATES
                && model.workloads().values().stream()
                        .allMatch(w -> w.work().secondsAt(ranked.get(0)) > 1e-15
                                && (ModelKindChecks.closed(w).thinkTime() > 0
                                        || w.work().demands().values().stream()
                                                        .filter(d -> d.seconds() > 1e-15)
                                                        .count()
                                                > 1));
    }

    static Performance solve(Model model) {
        HierarchicalDecomposition hierarchy = new HierarchicalDecomposition(model);
        double[] chances = new double[hierarchy.lattice.size()];
        boolean balanced = hierarchy.chain().balance(chances);
        return hierarchy.performance(chances).after("flow equivalent", balanced);
    }

    /** Each level takes what it can use of the rate that the levels above leave. */
    private double[] served(double[] present) {
        Resource resource = model.resource(queue);
        double[] rates = new double[workloads.length];
        for (int c = 0; c < rates.length; c++) {
            double above = 0;
            double equal = 0;
            for (int i = 0; i < rates.length; i++) {
                above += workloads[i].priority() > workloads[c].priority() ? present[i] : 0;
                equal += workloads[i].priority() == workloads[c].priority() ? present[i] : 0;
            }
            double rate = Math.max(0, resource.rate(above + equal) - resource.rate(above));
            rates[c] = present[c] == 0
                    ? 0
                    : rate * present[c] / equal / workloads[c].work().secondsAt(queue);
        }
        return rates;
    }

    private WorkloadResult[] rest(double[] present) {
        List<String> names = List.copyOf(model.workloads().keySet());
        Model others = model.mapWorkloads((name, workload) -> workload.withWork(
                        workload.work().with(queue, Demand.of(0)))
                .withIntensity(new Intensity.Closed(
                        ModelKindChecks.closed(workload).users() - present[names.indexOf(name)],
                        ModelKindChecks.closed(workload).thinkTime())));
        return new Decomposition(others)
                .solve(SeparableSolvers.EXACT)
                .workloads()
                .values()
                .toArray(new WorkloadResult[0]);
    }

    private MarkovChain chain() {
        MarkovChain chain = new MarkovChain();
        for (int state = 0; state < lattice.size(); state++) {
            for (int c = 0; c < workloads.length; c++) {
                if (served[state][c] > 0) {
                    chain.add(state, state - lattice.stride(c), served[state][c]);
                }
                if (rest[state][c].throughput() > 0) {
                    chain.add(state, state + lattice.stride(c), rest[state][c].throughput());
                }
            }
        }
        return chain;
    }

    private Performance performance(double[] chance) {
        double[] throughput = new double[workloads.length];
        Arrays.setAll(throughput, c -> Math.max(1e-200, mean(chance, state -> served[state][c])));
        ResidenceTimes residences = new ResidenceTimes(model, throughput);
        int k = 0;
        for (String name : model.resources().keySet()) {
            for (int i = 0; i < workloads.length; i++) {
                int c = i;
                double present = mean(
                        chance,
                        state -> name.equals(queue)
                                ? users[state][c]
                                : rest[state][c].throughput() * rest[state][c].residenceAt(name));
                residences.served(c, k, workloads[c].work().secondsAt(name), present / throughput[c], 1);
            }
            k++;
        }
        return residences.performance(Method.FLOW_EQUIVALENT);
    }

    private static double mean(double[] chance, IntToDoubleFunction value) {
        return IntStream.range(0, chance.length)
                .mapToDouble(state -> chance[state] * value.applyAsDouble(state))
                .sum();
    }
}
