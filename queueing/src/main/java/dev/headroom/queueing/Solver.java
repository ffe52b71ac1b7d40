package dev.headroom.queueing;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Solves models. Every method is deterministic and safe to call from several threads. */
public final class Solver {
    private Solver() {}

    /** The most accurate answer that can be had quickly. It may simulate, for up to about a second. */
    public static Solution solve(Model model) {
        return solve(model, Method.AUTO);
    }

    public static Solution solve(Model model, Method method) {
        return analytically(model);
    }

    /** Like {@link #solve(Model)}, and the same for open or calibrated models, but it never simulates. */
    public static Solution analytically(Model model) {
        Performance means = means(model);
        Map<String, Percentiles> percentiles = new LinkedHashMap<>();
        for (String name : model.workloads().keySet()) {
            percentiles.put(
                    name, new Percentiles(percentile(model, means, name, 0.95), percentile(model, means, name, 0.99)));
        }
        return new Solution(means, percentiles, capacity(model, means));
    }

    /** The means of {@link #analytically} alone, for callers that solve many times. The model is not validated. */
    public static Performance means(Model model) {
        Map<String, Double> busy = new LinkedHashMap<>();
        Map<String, ResourceResult> resources = new LinkedHashMap<>();
        model.resources().forEach((name, resource) -> {
            Map<String, Double> shares = new LinkedHashMap<>();
            model.workloads()
                    .forEach((w, workload) -> shares.put(
                            w,
                            ((Intensity.Open) workload.intensity()).arrivalRate()
                                    * workload.work().secondsAt(name)
                                    / resource.servers()));
            double u = resource.kind() == Resource.Kind.QUEUE
                    ? Math.min(
                            1,
                            resource.background()
                                    + shares.values().stream()
                                            .mapToDouble(d -> d)
                                            .sum())
                    : 0;
            busy.put(name, 1 / (1 - Math.pow(u, resource.servers())));
            resources.put(
                    name, ResourceResult.of(u, u * resource.servers() / (1 - Math.pow(u, resource.servers())), shares));
        });
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        model.workloads().forEach((w, workload) -> {
            Map<String, Double> residence = new LinkedHashMap<>();
            busy.forEach((name, stretch) -> {
                if (workload.work().secondsAt(name) > 0) {
                    residence.put(name, workload.work().secondsAt(name) * stretch);
                }
            });
            workloads.put(w, WorkloadResult.of(((Intensity.Open) workload.intensity()).arrivalRate(), residence));
        });
        return Performance.of(Method.EXACT_MVA, workloads, resources);
    }

    /** The capacity at the mix of the given means. */
    public static Capacity capacity(Model model, Performance means) {
        List<Capacity.Limit> limits = new ArrayList<>();
        means.resources().forEach((name, result) -> {
            if (result.utilization() > 0) {
                limits.add(Capacity.Limit.of(name, 1 / result.utilization()));
            }
        });
        limits.sort(Comparator.comparingDouble(Capacity.Limit::loadFactor));
        double factor =
                limits.isEmpty() ? Double.POSITIVE_INFINITY : limits.get(0).loadFactor();
        return new Capacity(factor * means.throughput(), factor, limits);
    }

    /** Seconds within which a {@code fraction} of a workload's requests finish. */
    public static double percentile(Model model, Performance means, String workload, double fraction) {
        return -means.workload(workload).responseTime() * Math.log(1 - fraction);
    }
}
