package dev.headroom.queueing;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/** The workloads that use one resource, or some of them, by name. */
record Visitors(Map<String, Workload> workloads) {
    static Visitors of(Model model, String resource) {
        return new Visitors(model.workloads()).where(workload -> workload.work().secondsAt(resource) > 0);
    }

    static Visitors holding(Model model, String pool) {
        return new Visitors(model.workloads()).where(workload -> workload.work().takes(pool));
    }

    boolean isEmpty() {
        return workloads.isEmpty();
    }

    Visitors open() {
        return where(workload -> workload.intensity() instanceof Intensity.Open);
    }

    Visitors closed() {
        return where(workload -> workload.intensity() instanceof Intensity.Closed);
    }

    Visitors belowHighest() {
        int highest = highestPriority();
        return where(workload -> workload.priority() < highest);
    }

    Visitors aboveLowest() {
        int lowest = lowestPriority();
        return where(workload -> workload.priority() > lowest);
    }

    int highestPriority() {
        return workloads.values().stream().mapToInt(Workload::priority).max().orElse(Integer.MIN_VALUE);
    }

    int lowestPriority() {
        return workloads.values().stream().mapToInt(Workload::priority).min().orElse(Integer.MAX_VALUE);
    }

    /** The largest weight over the smallest. */
    double weightRatio() {
        DoubleSummaryStatistics weights =
                workloads.values().stream().mapToDouble(Workload::weight).summaryStatistics();
        return weights.getMax() / weights.getMin();
    }

    Visitors where(Predicate<Workload> kept) {
        Map<String, Workload> some = new LinkedHashMap<>(workloads);
        some.values().removeIf(kept.negate());
        return new Visitors(some);
    }
}
