package dev.headroom.queueing.whatif;

import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.percentile.ResponseTimeDistribution;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The means over states that a system passes through slowly (Lazowska et al. 1984, sections 6.2 and 9.2). Throughputs,
 * utilizations and queues are weighted by time; times are weighted by completions, since busy states serve more.
 */
final class StateMixture {
    private final List<State> states = new ArrayList<>();

    private record State(double share, Model model, Performance means) {}

    /** The shares of time add up to 1. */
    void add(double share, Model model, Performance means) {
        if (share > 0) {
            states.add(new State(share, model, means));
        }
    }

    Performance performance(String step) {
        Performance last = states.get(states.size() - 1).means();
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        last.workloads().keySet().forEach(name -> workloads.put(name, workload(name)));
        Map<String, ResourceResult> resources = new LinkedHashMap<>();
        last.resources().keySet().forEach(name -> resources.put(name, resource(name)));
        return last.withResults(workloads, resources)
                .after(step, states.stream().allMatch(state -> state.means().converged()));
    }

    private WorkloadResult workload(String name) {
        double throughput = states.stream()
                .mapToDouble(
                        state -> state.share() * state.means().workload(name).throughput())
                .sum();
        double seconds = 0;
        Map<String, Double> residence = new LinkedHashMap<>();
        List<TimeDistribution.Part> parts = new ArrayList<>();
        for (State state : states) {
            WorkloadResult result = state.means().workload(name);
            double weight = state.share() * (throughput > 0 ? result.throughput() / throughput : 1);
            if (weight > 0) {
                seconds += weight * result.responseTime();
                result.residence().forEach((resource, part) -> residence.merge(resource, weight * part, Double::sum));
                parts.addAll(ResponseTimeDistribution.of(state.model(), state.means(), name)
                        .weighted(weight));
            }
        }
        return WorkloadResult.of(throughput, seconds, residence).withDistribution(new TimeDistribution(parts));
    }

    private ResourceResult resource(String name) {
        double utilization = 0;
        double queue = 0;
        Map<String, Double> shares = new LinkedHashMap<>();
        for (State state : states) {
            ResourceResult result = state.means().resource(name);
            utilization += state.share() * result.utilization();
            queue += state.share() * result.queueLength();
            result.shares().forEach((workload, part) -> shares.merge(workload, state.share() * part, Double::sum));
        }
        return new ResourceResult(Math.min(1, utilization), queue, shares);
    }
}
