package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.mva.SingleClassMva;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;

/** The high-level model of one workload: a flow equivalent with so many slots, fed by what lies outside the pool. */
final class HighLevelModel {
    private final Map<String, Double> present = new HashMap<>();
    private double throughput;
    private double holders;
    private double waiting;

    /** @param inside the low-level solution at a population */
    HighLevelModel(Model model, Workload workload, double slots, DoubleFunction<WorkloadResult> inside) {
        boolean closed = workload.intensity() instanceof Intensity.Closed;
        int most = (int) (closed ? ModelKindChecks.closed(workload).users() : Math.ceil(slots));
        WorkloadResult[] flows = new WorkloadResult[(int) Math.min(most, Math.ceil(slots))];
        Arrays.setAll(flows, n -> inside.apply(Math.min(n + 1, slots)));
        Outside outside = new Outside(model, workload, most);

        double[] chance = new double[most + 1];
        for (int n = 1; n <= most; n++) {
            chance[n] =
                    chance[n - 1] + Math.log(outside.inflow(n - 1) / flows[Math.min(n, flows.length) - 1].throughput());
        }
        double ratio = closed ? 0 : Math.min(1, outside.inflow(most) / flows[most - 1].throughput());
        chance[most] -= Math.log(Math.max(1 - ratio, 1e-300));
        double likeliest = Arrays.stream(chance).max().orElse(0);
        Arrays.setAll(chance, n -> Math.exp(chance[n] - likeliest));
        double total = Arrays.stream(chance).sum();
        for (int n = 0; n <= most; n++) {
            double weight = chance[n] / total;
            outside.addQueues(n, weight);
            if (n > 0) {
                WorkloadResult flow = flows[Math.min(n, flows.length) - 1];
                throughput += weight * flow.throughput();
                holders += weight * Math.min(n, slots);
                waiting += weight * (Math.max(0, n - slots) + (n == most ? ratio / (1 - ratio) : 0));
                flow.residence()
                        .forEach((at, seconds) -> present.merge(at, weight * flow.throughput() * seconds, Double::sum));
            }
        }
    }

    double throughput() {
        return throughput;
    }

    double holders() {
        return holders;
    }

    double waiting() {
        return waiting;
    }

    double residenceAt(String resource) {
        return present.getOrDefault(resource, 0.0) / throughput;
    }

    /** What the workload does while it holds nothing. */
    private final class Outside {
        private final Model model;
        private final Workload workload;
        private final int users;
        private final List<String> queues;
        private final SingleClassMva chain;

        Outside(Model model, Workload workload, int users) {
            this.model = model;
            this.workload = workload;
            this.users = users;
            Set<String> all = workload.work().demands().keySet();
            queues = all.stream().filter(name -> model.resource(name).isQueue()).toList();
            double delay = (workload.intensity() instanceof Intensity.Closed closed ? closed.thinkTime() : 0)
                    + all.stream()
                            .filter(name -> !queues.contains(name))
                            .mapToDouble(this::demand)
                            .sum();
            ServiceRates[] rates =
                    queues.stream().map(name -> left(name, users + 1)).toArray(ServiceRates[]::new);
            chain = new SingleClassMva(
                    Math.max(delay, 1e-30),
                    queues.stream().mapToDouble(this::demand).toArray(),
                    rates,
                    users);
        }

        private double demand(String resource) {
            return workload.work()
                    .demands()
                    .getOrDefault(resource, Demand.of(0))
                    .seconds();
        }

        private ServiceRates left(String queue, int most) {
            Resource resource = model.resource(queue);
            return ServiceRates.of(resource).beside(resource.background() * resource.peakRate(), most);
        }

        /** The rate of arrivals at the pool while so many are at it. */
        double inflow(int atPool) {
            return workload.intensity() instanceof Intensity.Open open
                    ? open.arrivalRate()
                    : chain.throughput(users - atPool);
        }

        void addQueues(int atPool, double weight) {
            for (String name : workload.work().demands().keySet()) {
                double load = inflow(atPool) * demand(name);
                double stretch = 1;
                if (queues.contains(name) && load > 0) {
                    Resource queue = model.resource(name);
                    stretch = workload.intensity() instanceof Intensity.Open
                            ? ServiceRates.of(queue).stretch(load + queue.background() * queue.peakRate())
                            : chain.stretch(queues.indexOf(name), users - atPool - 1);
                }
                present.merge(name, weight * load * stretch, Double::sum);
            }
        }
    }
}
