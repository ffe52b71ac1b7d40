package dev.headroom.solver.curve;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Map;

/** A workload's intensity as one number: its arrival rate, or its users. */
public final class WorkloadIntensities {
    private WorkloadIntensities() {}

    public static Map<String, Double> of(Model model) {
        return Named.mapped(model.workloads(), (name, workload) -> of(workload));
    }

    public static double of(Workload workload) {
        return workload.intensity() instanceof Intensity.Closed closed
                ? closed.users()
                : ((Intensity.Open) workload.intensity()).arrivalRate();
    }

    /** The model with these loads; workloads that are not named keep theirs. */
    public static Model applied(Model model, Map<String, Double> loads) {
        return model.mapWorkloads((name, workload) -> applied(workload, loads.getOrDefault(name, of(workload))));
    }

    public static Workload applied(Workload workload, double load) {
        return workload.withIntensity(
                workload.intensity() instanceof Intensity.Closed closed
                        ? new Intensity.Closed(load, closed.thinkTime())
                        : new Intensity.Open(load));
    }

    public static double total(Map<String, Double> loads) {
        double total = 0;
        for (double load : loads.values()) {
            total += load;
        }
        return total;
    }

    public static boolean anyClosed(Model model) {
        return model.workloads().values().stream().anyMatch(w -> w.intensity() instanceof Intensity.Closed);
    }

    /** The summed differences between two sets of loads, the second multiplied by a factor, relative to the first. */
    public static double distance(Map<String, Double> first, Map<String, Double> second, double factor) {
        double apart = 0;
        int common = 0;
        for (Map.Entry<String, Double> load : first.entrySet()) {
            Double other = second.get(load.getKey());
            common += other == null ? 0 : 1;
            apart += Math.abs(load.getValue() - (other == null ? 0 : factor * other));
        }
        if (common < second.size()) {
            for (Map.Entry<String, Double> load : second.entrySet()) {
                apart += first.containsKey(load.getKey()) ? 0 : factor * load.getValue();
            }
        }
        return apart == 0 ? 0 : apart / total(first);
    }

    /** The mean response time over all requests. */
    public static double meanResponseTime(Performance means) {
        double seconds = 0;
        for (WorkloadResult workload : means.workloads().values()) {
            seconds += workload.throughput() == 0 ? 0 : workload.throughput() * workload.responseTime();
        }
        return means.saturated() ? Double.POSITIVE_INFINITY : seconds / means.throughput();
    }
}
