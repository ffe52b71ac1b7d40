package dev.headroom.queueing;

import dev.headroom.queueing.layered.LayeredWaits;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes an answer of a model whose open workloads bring more than it can serve. Those that pass an overloaded resource
 * are held back to what it lets through, in proportion and the lowest priority first; their times are unbounded, while
 * the other workloads' are those beside the full resource.
 */
final class OverloadSolver {
    private static final double MARGIN = 1e-6;
    /** The limits of threads are themselves known only this closely. */
    private static final double LAYERED_MARGIN = 1e-3;

    private static final int HALVINGS = 40;
    /** Each halving solves a layered model anew. After this many searches, the first limit stands for the share. */
    private static final int MOST_LAYERED_SEARCHES = 2;

    private final Model model;
    private final CapacityLimits limits;
    private final List<String> names;
    private final double[] rates;
    /** By workload: the overloaded resources at which it waits without end. */
    private final Map<String, Set<String>> stuck = new LinkedHashMap<>();

    private int layeredSearches;

    private OverloadSolver(Model model, LayeredWaits waits) {
        this.model = model;
        limits = new CapacityLimits(model, waits);
        names = List.copyOf(model.workloads().keySet());
        rates = model.arrivalRates();
    }

    static Performance solve(Model model, Function<Model, Performance> solver) {
        return solve(model, LayeredWaits.REFINED, solver);
    }

    /** The same with the limits of tasks that the given waits lead to. */
    static Performance solve(Model model, LayeredWaits waits, Function<Model, Performance> solver) {
        OverloadSolver overload = new OverloadSolver(model, waits);
        // Each pass relieves one resource, or stops one priority level at it. Approximate limits could go on moving.
        int passesLeft = model.workloads().size()
                + model.resources().size()
                + model.tasks().size();
        boolean relieved = !overload.holdBack();
        while (!relieved && passesLeft-- > 0) {
            relieved = !overload.holdBack();
        }
        return overload.stuck.isEmpty()
                ? solver.apply(model)
                : overload.unbounded(solver.apply(overload.admitted())).after("overload", relieved);
    }

    private boolean holdBack() {
        List<String> overloaded = limits.overloaded(rates);
        if (overloaded.isEmpty()) {
            return false;
        }
        String first = limits.at(rates).stream()
                .filter(limit -> overloaded.contains(limit.resource()))
                .findFirst()
                .map(Capacity.Limit::resource)
                .orElse(overloaded.get(0));
        boolean ranked = model.tasks().isEmpty() && model.resource(first).scheduling() == Resource.Scheduling.PRIORITY;
        int lowest = IntStream.range(0, rates.length)
                .filter(c -> rates[c] > 0 && limits.reaches(c, first))
                .map(c -> workload(c).priority())
                .min()
                .orElse(0);
        int[] victims = IntStream.range(0, rates.length)
                .filter(c -> limits.reaches(c, first) && (!ranked || workload(c).priority() <= lowest))
                .toArray();
        double[] offered = rates.clone();
        boolean sameMix = !model.tasks().isEmpty()
                && Arrays.stream(victims).filter(c -> rates[c] > 0).count()
                        == Arrays.stream(rates).filter(rate -> rate > 0).count();
        boolean searched = model.tasks().isEmpty() || (!sameMix && layeredSearches++ < MOST_LAYERED_SEARCHES);
        double passes = searched
                ? shareThatPasses(first, victims, offered)
                : limits.at(rates).get(0).loadFactor();
        scale(victims, offered, passes * (1 - (model.tasks().isEmpty() ? MARGIN : LAYERED_MARGIN)));
        Arrays.stream(victims)
                .forEach(c -> stuck.computeIfAbsent(names.get(c), name -> new HashSet<>())
                        .add(first));
        return !Arrays.equals(offered, rates);
    }

    private double shareThatPasses(String resource, int[] victims, double[] offered) {
        double passes = 0;
        double fails = 1;
        for (int i = 0; i < HALVINGS && (model.tasks().isEmpty() || fails - passes > LAYERED_MARGIN * fails); i++) {
            double share = (passes + fails) / 2;
            scale(victims, offered, share);
            boolean full = limits.overloaded(rates).contains(resource);
            passes = full ? passes : share;
            fails = full ? share : fails;
        }
        return passes;
    }

    private void scale(int[] victims, double[] offered, double share) {
        Arrays.stream(victims).forEach(c -> rates[c] = offered[c] * share);
    }

    private Workload workload(int c) {
        return model.workload(names.get(c));
    }

    private Model admitted() {
        return model.mapWorkloads((name, workload) -> workload.intensity() instanceof Intensity.Open
                ? workload.withIntensity(new Intensity.Open(rates[names.indexOf(name)]))
                : workload);
    }

    private Performance unbounded(Performance admitted) {
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(admitted.workloads());
        Map<String, ResourceResult> resources = new LinkedHashMap<>(admitted.resources());
        stuck.forEach((name, full) -> {
            Map<String, Double> residence =
                    new LinkedHashMap<>(admitted.workload(name).residence());
            for (String resource : full) {
                residence.replace(resource, Double.POSITIVE_INFINITY);
                resources.put(
                        resource,
                        new ResourceResult(
                                1,
                                Double.POSITIVE_INFINITY,
                                admitted.resource(resource).shares()));
            }
            workloads.put(
                    name, WorkloadResult.of(admitted.workload(name).throughput(), Double.POSITIVE_INFINITY, residence));
        });
        return admitted.withResults(workloads, resources);
    }
}
