package dev.headroom.queueing.balance;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sums states, weighted by their probabilities, into a model's results. */
final class SteadyStateMeans {
    /** A workload that gets less service than this is starved, and its response time means nothing. */
    private static final double STARVED = 1e-9;

    private final Model model;
    private final StateSpace space;

    /** By place: mean users, and the service that they get. */
    private final double[] present;

    private final double[] served;

    SteadyStateMeans(Model model, StateSpace space) {
        this.model = model;
        this.space = space;
        present = new double[space.places().size()];
        served = new double[present.length];
    }

    void add(String state, double probability) {
        double[] speeds = space.speeds(state);
        for (int user = 0; user < speeds.length; user++) {
            present[state.charAt(user)] += probability;
            served[state.charAt(user)] += probability * speeds[user];
        }
    }

    Performance performance() {
        boolean starved = false;
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        for (String name : model.workloads().keySet()) {
            List<UserPosition> places = space.places().stream()
                    .filter(place -> place.workload.equals(name) && place.resource != null)
                    .toList();
            double service =
                    places.stream().mapToDouble(place -> served[place.code]).sum();
            double demand =
                    places.stream().mapToDouble(place -> place.demand.seconds()).sum();
            starved |= service < STARVED * demand / (demand + space.closed(name).thinkTime());
            double throughput = Math.max(1e-100, service) / demand;
            Map<String, Double> residence = new LinkedHashMap<>();
            places.forEach(place -> residence.merge(place.resource, present[place.code] / throughput, Double::sum));
            workloads.put(name, WorkloadResult.of(throughput, residence));
        }
        Map<String, ResourceResult> resources = new LinkedHashMap<>();
        model.resources().forEach((name, resource) -> resources.put(name, result(name, resource)));
        return Performance.of(Method.GLOBAL_BALANCE, workloads, resources).withConverged(!starved);
    }

    private ResourceResult result(String name, Resource resource) {
        double queueLength = 0;
        double utilization = resource.background();
        Map<String, Double> shares = new LinkedHashMap<>();
        for (UserPosition place : space.places()) {
            boolean here = name.equals(place.resource);
            double busy = place.holds(name) ? present[place.code] : here ? served[place.code] : 0;
            queueLength += here || place.holds(name) ? present[place.code] : 0;
            if (busy > 0 && resource.kind() != Resource.Kind.DELAY) {
                shares.merge(place.workload, busy / resource.peakRate(), Double::sum);
                utilization += busy / resource.peakRate();
            }
        }
        return new ResourceResult(Math.min(1, utilization), queueLength, shares);
    }
}
