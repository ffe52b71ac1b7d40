package dev.headroom.queueing.published;

import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.mva.SeparableSolvers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.FixedPoint;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Pools as the memory constraints of Lazowska et al. 1984: Algorithm 9.1 for one workload, 9.2 for several with a pool
 * each, and 9.3 for several that share one, in order or by priority. Each constrained workload in turn becomes a flow
 * equivalent while the others stay inside at their mean populations.
 */
final class MemoryConstraints {
    private static final double MOST_NANOS = 5e9;
    private static final double LEAST_SLOTS = 1e-6;

    private final Model model;
    private final List<String> constrained;

    private MemoryConstraints(Model model) {
        this.model = model;
        constrained = model.workloads().keySet().stream()
                .filter(name -> !model.workload(name).work().holding().isEmpty())
                .toList();
    }

    /** Whether the model is small, and each workload that holds a pool does all its queueing there or all alone. */
    static boolean fits(Model model) {
        MemoryConstraints method = new MemoryConstraints(model);
        if (method.constrained.isEmpty()
                || model.calibrated()
                || !method.constrained.stream().allMatch(method::fits)) {
            return false;
        }
        double[] slots = method.constrained.stream()
                .mapToDouble(name -> model.resource(method.pool(name)).servers())
                .toArray();
        double each = 1e5 + new Decomposition(method.inside(slots)).cost(SeparableSolvers.EXACT);
        return each * Arrays.stream(slots).sum() * (slots.length > 1 ? 30 : 3) <= MOST_NANOS;
    }

    private boolean fits(String name) {
        Workload workload = model.workload(name);
        Work held = workload.work().holding().values().iterator().next();
        boolean closed = ModelKindChecks.wholeUsers(workload)
                && ModelKindChecks.closed(workload).users() <= 20_000;
        return workload.work().holding().size() == 1
                && held.holding().isEmpty()
                && held.demands().values().stream().anyMatch(demand -> demand.seconds() > 1e-15)
                && model.resource(pool(name)).background() == 0
                && (closed || (workload.intensity() instanceof Intensity.Open open && open.arrivalRate() > 0))
                && workload.work().demands().keySet().stream()
                        .allMatch(at -> !model.resource(at).isQueue()
                                || (model.workloads().size() == 1 && held.secondsAt(at) == 0));
    }

    /** Empty if the algorithm finds an open workload unstable, though the pool as a whole is not. */
    static Optional<Performance> solve(Model model) {
        MemoryConstraints method = new MemoryConstraints(model);
        double[] start = method.constrained.stream()
                .mapToDouble(name -> model.resource(method.pool(name)).servers() / (method.constrained.size() + 1))
                .toArray();
        FixedPoint means = FixedPoint.find(
                start,
                guess -> IntStream.range(0, guess.length)
                        .mapToDouble(i -> method.level(i, guess).holders())
                        .toArray());
        Performance performance = method.performance(means.values());
        return performance.saturated()
                ? Optional.empty()
                : Optional.of(performance.after("flow equivalent", means.converged()));
    }

    private String pool(String workload) {
        return model.workload(workload).work().holding().keySet().iterator().next();
    }

    /** The low-level model, in which each constrained workload is a batch of so many. */
    private Model inside(double[] populations) {
        return model.mapWorkloads((name, workload) -> constrained.contains(name)
                ? workload.withIntensity(new Intensity.Closed(populations[constrained.indexOf(name)], 0))
                        .withWork(workload.work().holding().values().iterator().next())
                : workload);
    }

    private HighLevelModel level(int i, double[] populations) {
        String name = constrained.get(i);
        Resource pool = model.resource(pool(name));
        double slots = pool.servers();
        for (int j = 0; j < populations.length; j++) {
            boolean competes = pool.scheduling() != Resource.Scheduling.PRIORITY
                    || model.workload(constrained.get(j)).priority()
                            >= model.workload(name).priority();
            slots -= j != i && competes && pool(constrained.get(j)).equals(pool(name)) ? populations[j] : 0;
        }
        return new HighLevelModel(model, model.workload(name), Math.max(slots, LEAST_SLOTS), population -> {
            double[] with = populations.clone();
            with[i] = population;
            return new Decomposition(inside(with)).solve(SeparableSolvers.EXACT).workload(name);
        });
    }

    private Performance performance(double[] populations) {
        Performance free = new Decomposition(inside(populations)).solve(SeparableSolvers.EXACT);
        List<String> names = List.copyOf(model.workloads().keySet());
        List<String> resources = List.copyOf(model.resources().keySet());
        Map<String, HighLevelModel> levels = new HashMap<>();
        double[] throughput = free.throughputs();
        for (int i = 0; i < populations.length; i++) {
            HighLevelModel level = level(i, populations);
            levels.put(constrained.get(i), level);
            throughput[names.indexOf(constrained.get(i))] = level.throughput();
        }
        ResidenceTimes residences = new ResidenceTimes(model, throughput);
        for (int c = 0; c < names.size(); c++) {
            HighLevelModel level = levels.get(names.get(c));
            for (int k = 0; k < resources.size(); k++) {
                String at = resources.get(k);
                double residence = level == null ? free.workload(names.get(c)).residenceAt(at) : level.residenceAt(at);
                residences.served(c, k, model.workload(names.get(c)).work().secondsAt(at), residence, 1);
            }
            if (level != null) {
                residences.held(
                        c,
                        resources.indexOf(pool(names.get(c))),
                        level.waiting() / throughput[c],
                        level.holders() / throughput[c]);
            }
        }
        return residences.performance(Method.FLOW_EQUIVALENT);
    }
}
