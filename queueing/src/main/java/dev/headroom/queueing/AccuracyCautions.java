package dev.headroom.queueing;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Says where an analysed model is of a kind whose mean times can be off by over a fifth, or whose percentiles by over 30%.
 * {@code AccuracyStudy} counts how many such errors are warned of.
 */
@Internal
public final class AccuracyCautions {
    /** Below this utilization, waits are too small a part of a response time for their error to matter. */
    private static final double BUSY = 0.6;

    private final Model model;
    private final Performance means;

    private AccuracyCautions(Model model, Performance means) {
        this.model = model;
        this.means = means;
    }

    /** A sentence for each cause; none for a result that was simulated or is exact. */
    public static List<String> of(Model model, Performance means) {
        if (means.method() == Method.SIMULATION || means.method() == Method.GLOBAL_BALANCE || means.saturated()) {
            return List.of();
        }
        List<String> cautions = new ArrayList<>();
        if (!model.tasks().isEmpty()) {
            cautions.add(
                    "The times of services that call each other can be off by a third or more, above all where one has a single thread.");
        }
        AccuracyCautions judge = new AccuracyCautions(model, means);
        model.resources().forEach((name, resource) -> {
            String cause = judge.causeAt(name, resource);
            if (!cause.isEmpty()) {
                cautions.add("Times can be off by a third or more, because " + cause.replaceAll("\\p{Cc}", "?") + ".");
            }
        });
        return cautions;
    }

    private String causeAt(String name, Resource resource) {
        if (resource.kind() == Resource.Kind.LOCK && hasOpenHolder(name) && usedWhileHeld(name, this::isBusy)) {
            return name + " is held while a busy queue is used";
        }
        if (resource.isHeld()) {
            return usedWhileHeld(name, this::hasPriorities) ? "those who hold " + name + " can be preempted" : "";
        }
        if (!isBusy(name)) {
            return "";
        }
        if (resource.attachment() != null) {
            return name + " is busy and shares a path";
        }
        if (hasUsers(name)
                && hasPriorities(name)
                && (!means.steps().contains(ShadowServers.STALL_WAITS) || usersPreemptArrivals(name))) {
            return "users of different priorities share " + name;
        }
        boolean unequal = model.workloads().values().stream()
                        .flatMap(workload -> demandsAt(workload.work(), name))
                        .map(Demand::serviceTime)
                        .distinct()
                        .count()
                > 1;
        return hasUsers(name)
                        && resource.scheduling() == Resource.Scheduling.FCFS
                        && unequal
                        && !allowsForReturningUsers(name)
                ? "users' long and short visits wait in order at " + name
                : "";
    }

    private boolean hasUsers(String name) {
        return model.workloads().values().stream()
                .anyMatch(workload -> workload.intensity() instanceof Intensity.Closed
                        && workload.work().secondsAt(name) > 0);
    }

    private boolean usersPreemptArrivals(String name) {
        List<Workload> visitors = model.workloads().values().stream()
                .filter(workload -> workload.work().secondsAt(name) > 0)
                .toList();
        return visitors.stream()
                .filter(workload -> workload.intensity() instanceof Intensity.Open)
                .anyMatch(open -> visitors.stream()
                        .anyMatch(other ->
                                other.intensity() instanceof Intensity.Closed && other.priority() > open.priority()));
    }

    /** The analysis does so for closed workloads that hold nothing while they wait. The published methods do not. */
    private boolean allowsForReturningUsers(String name) {
        return means.steps().contains("fcfs waits")
                && model.workloads().values().stream()
                        .filter(workload -> workload.work().secondsAt(name) > 0)
                        .allMatch(workload -> workload.intensity() instanceof Intensity.Closed
                                && workload.work().holding().values().stream()
                                        .allMatch(held -> held.secondsAt(name) == 0));
    }

    private boolean isBusy(String name) {
        return model.resource(name).isQueue() && means.resource(name).utilization() > BUSY;
    }

    private boolean hasPriorities(String name) {
        return model.resource(name).scheduling() == Resource.Scheduling.PRIORITY
                && model.workloads().values().stream()
                                .filter(workload -> workload.work().secondsAt(name) > 0)
                                .map(Workload::priority)
                                .distinct()
                                .count()
                        > 1;
    }

    private boolean hasOpenHolder(String lock) {
        return model.workloads().values().stream()
                .anyMatch(workload -> workload.intensity() instanceof Intensity.Open
                        && !workload.work().heldUnder(lock).equals(Work.NONE));
    }

    private boolean usedWhileHeld(String held, Predicate<String> queue) {
        return model.workloads().values().stream()
                .map(workload -> workload.work().heldUnder(held))
                .anyMatch(work -> model.resources().keySet().stream()
                        .anyMatch(name -> work.secondsAt(name) > 0 && queue.test(name)));
    }

    private static Stream<Demand> demandsAt(Work work, String name) {
        return Stream.concat(
                Stream.ofNullable(work.demands().get(name)),
                work.holding().values().stream().flatMap(held -> demandsAt(held, name)));
    }
}
