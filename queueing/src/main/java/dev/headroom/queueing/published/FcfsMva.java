package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.PopulationLattice;
import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import java.util.Arrays;

/**
 * Exact mean value analysis with the residence time equations for queues that are not separable: first come first
 * served with each class's own service time and variance (Lazowska et al. 1984, sections 11.5 and 11.6), and biased
 * processor sharing (section 11.4.1). It is far off for a fast workload that shares a queue with a much slower one.
 */
final class FcfsMva {
    private final Workload[] workloads;
    private final Resource[] resources;
    private final Demand[][] demands;

    private FcfsMva(Model model) {
        workloads = model.workloads().values().toArray(new Workload[0]);
        resources = model.resources().values().toArray(new Resource[0]);
        demands = Arrays.stream(workloads)
                .map(w -> model.resources().keySet().stream()
                        .map(name -> w.work().demands().getOrDefault(name, Demand.of(0)))
                        .toArray(Demand[]::new))
                .toArray(Demand[][]::new);
    }

    /** Whether the model is small, closed, and has single servers without priorities. */
    static boolean fits(Model model) {
        return ModelKindChecks.wholeUsers(model)
                && ModelKindChecks.singleServers(model)
                && ModelKindChecks.holdsNothing(model)
                && !new ShadowServers(model).needed()
                && PopulationLattice.size(ModelKindChecks.users(model))
                                * model.workloads().size()
                                * model.resources().size()
                        <= 1e7;
    }

    static Performance solve(Model model) {
        FcfsMva mva = new FcfsMva(model);
        int classes = mva.workloads.length;
        PopulationLattice lattice = ModelKindChecks.lattice(model);
        double[][] throughput = new double[lattice.memory()][classes];
        double[][][] residence = new double[lattice.memory()][classes][mva.resources.length];
        int[] population = new int[classes];
        int here = 0;
        for (int index = 1; index < lattice.size(); index++) {
            lattice.advance(population);
            here = index % lattice.memory();
            for (int c = 0; c < classes; c++) {
                throughput[here][c] = 0;
                if (population[c] > 0) {
                    int before = (index - lattice.stride(c)) % lattice.memory();
                    double cycle = ModelKindChecks.closed(mva.workloads[c]).thinkTime();
                    for (int k = 0; k < mva.resources.length; k++) {
                        residence[here][c][k] = mva.residence(c, k, throughput[before], residence[before]);
                        cycle += residence[here][c][k];
                    }
                    throughput[here][c] = population[c] / cycle;
                }
            }
        }
        ResidenceTimes residences = new ResidenceTimes(model, throughput[here]);
        for (int c = 0; c < classes; c++) {
            for (int k = 0; k < mva.resources.length; k++) {
                residences.served(c, k, mva.demands[c][k].seconds(), residence[here][c][k], 1);
            }
        }
        return residences.performance(Method.FCFS_MVA);
    }

    private double residence(int c, int k, double[] throughput, double[][] residence) {
        Demand own = demands[c][k];
        double wait = 0;
        for (int i = 0; i < workloads.length && own.seconds() > 0 && resources[k].isQueue(); i++) {
            Demand other = demands[i][k];
            double queue = throughput[i] * residence[i][k];
            double serving = throughput[i] * other.seconds();
            wait += switch (resources[k].scheduling()) {
                case FCFS -> other.serviceTime() * (queue + serving * (other.variability() - 1) / 2);
                case WEIGHTED -> own.serviceTime() * queue * workloads[i].weight() / workloads[c].weight();
                case PROCESSOR_SHARING, PRIORITY -> own.serviceTime() * queue;
            };
        }
        return own.seconds() + own.visits() * wait;
    }
}
