package dev.headroom.solver.project;

import dev.headroom.contracts.Objective;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One window's workloads under the model's names, with rare ones merged as the baseline merged them.
 *
 * @param loads arrival rates, or users for closed workloads
 * @param arrivals for workloads that wait on a topic, the rate at which messages come, however fast they are consumed
 * @param unmeasured workloads whose load is unknown in this window
 * @param throughput of all workloads
 * @param meanResponseTime over all requests; null unless every workload with traffic was timed
 */
record WindowTraffic(
        Map<String, Double> throughputs,
        Map<String, Double> loads,
        Map<String, Double> responseTimes,
        Map<String, Objective> objectives,
        Map<String, Double> arrivals,
        Set<String> unmeasured,
        double throughput,
        @Nullable Double meanResponseTime) {

    static WindowTraffic of(Assessment assessment) {
        Map<String, String> groups = new HashMap<>();
        Baseline baseline = assessment.baseline();
        if (baseline != null) {
            baseline.merged().forEach((group, members) -> members.forEach(member -> groups.put(member, group)));
        }
        Map<String, Double> throughputs = new LinkedHashMap<>();
        Map<String, Double> loads = new LinkedHashMap<>();
        Map<String, Double> responseTimes = new LinkedHashMap<>();
        Map<String, Objective> objectives = new LinkedHashMap<>();
        Map<String, Double> arrivals = new LinkedHashMap<>();
        Set<String> unmeasured = new HashSet<>();
        Map<String, Double> timed = new HashMap<>();
        assessment.window().workloads().forEach((member, reading) -> {
            String name = groups.getOrDefault(member, member);
            if (reading.objective() != null) {
                objectives.putIfAbsent(name, reading.objective());
            }
            Double throughput = reading.throughput();
            if (throughput == null) {
                unmeasured.add(name);
                return;
            }
            throughputs.merge(name, throughput, Double::sum);
            loads.merge(name, Objects.requireNonNullElse(reading.users(), throughput), Double::sum);
            WorkloadReading.Backlog backlog = reading.backlog();
            if (backlog != null) {
                arrivals.merge(name, backlog.arrivalRate(), Double::sum);
            }
            if (reading.responseTime() != null && throughput > 0) {
                responseTimes.merge(name, throughput * reading.responseTime(), Double::sum);
                timed.merge(name, throughput, Double::sum);
            }
        });
        responseTimes.replaceAll((name, seconds) -> seconds / timed.getOrDefault(name, 1.0));
        double total = WorkloadIntensities.total(throughputs);
        return new WindowTraffic(
                throughputs,
                loads,
                responseTimes,
                objectives,
                arrivals,
                unmeasured,
                total,
                Rounding.orNull(present(throughputs, responseTimes) / total));
    }

    /** What was asked of the system, which for a consumer that lags is more than it completed. */
    Map<String, Double> offered() {
        if (arrivals.isEmpty()) {
            return loads;
        }
        Map<String, Double> offered = new LinkedHashMap<>(loads);
        offered.putAll(arrivals);
        return offered;
    }

    boolean complete() {
        return unmeasured.isEmpty() && throughput() > 0;
    }

    /** The mean number of requests under way; NaN unless every workload with traffic was timed. */
    private static double present(Map<String, Double> throughputs, Map<String, Double> responseTimes) {
        double present = 0;
        for (Map.Entry<String, Double> workload : throughputs.entrySet()) {
            if (workload.getValue() > 0) {
                present += workload.getValue() * responseTimes.getOrDefault(workload.getKey(), Double.NaN);
            }
        }
        return present;
    }

    /** A model at this window's loads. */
    Model on(Model model) {
        return model.mapWorkloads(
                (name, workload) -> WorkloadIntensities.applied(workload, loads.getOrDefault(name, 0.0)));
    }
}
