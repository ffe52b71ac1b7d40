package dev.headroom.queueing.exchange;

import dev.headroom.queueing.layered.TaskGraph;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Restates a model so that workloads only make calls, as a layered queueing network needs.
 *
 * <p>Each demand becomes a call to a task with endless threads on that resource, and each pool or lock a task with as
 * many threads as it has places.
 */
final class TaskOnlyModel {
    private final Model model;
    private final Map<String, Resource> processors = new LinkedHashMap<>();
    private final Map<String, Task> tasks;
    private final Set<String> entries;
    private final Map<String, String> addedTasks = new HashMap<>();
    private final String nowhere;

    private TaskOnlyModel(Model model) {
        this.model = model;
        tasks = new LinkedHashMap<>(model.tasks());
        entries = new HashSet<>(new TaskGraph(model.tasks()).entries());
        model.resources().forEach((name, resource) -> {
            if (!resource.isHeld()) {
                processors.put(name, resource);
            }
        });
        nowhere = TranslationProblems.unused(
                "outside", name -> model.resources().containsKey(name) || tasks.containsKey(name));
    }

    /**
     * In the result an open workload makes one call. A closed one calls, once each, the one to three entries of a task
     * of its own, which are the phases of a reference task.
     */
    static Model of(Model model) {
        TaskOnlyModel restated = new TaskOnlyModel(model);
        Map<String, Workload> workloads = model.mapWorkloads(restated::workload).workloads();
        return new Model(restated.processors, workloads, restated.tasks);
    }

    private Workload workload(String name, Workload workload) {
        if (isRestated(name, workload)) {
            return workload;
        }
        Map<String, Double> calls = calls(name, workload, workload.work());
        calls.putAll(workload.calls());
        String task = TranslationProblems.unused(
                name, taken -> tasks.containsKey(taken) || model.resources().containsKey(taken));
        tasks.put(task, Task.on(nowhere(), Double.POSITIVE_INFINITY));
        String entry = add(task, name, Task.Entry.of(Task.Phase.of(0, 0, calls)));
        return Workload.open(0).withIntensity(workload.intensity()).withCalls(entry, 1);
    }

    private boolean isRestated(String name, Workload workload) {
        Set<String> called = workload.calls().keySet();
        boolean alone = model.workloads().entrySet().stream()
                .allMatch(other -> other.getKey().equals(name)
                        || Collections.disjoint(called, other.getValue().calls().keySet()));
        boolean sends = model.tasks().values().stream()
                .flatMap(task -> task.entries().entrySet().stream())
                .anyMatch(entry ->
                        called.contains(entry.getKey()) && entry.getValue().asynchronous());
        if (!alone
                || sends
                || !workload.work().equals(Work.NONE)
                || workload.calls().values().stream().anyMatch(count -> count != 1)) {
            return false;
        }
        Task own = model.tasks().get(name);
        if (workload.intensity() instanceof Intensity.Open) {
            return called.contains(name)
                    && called.size() == 1
                    && model.tasks().values().stream()
                            .noneMatch(task -> task.entries().containsKey(name) && task.networkDelay() > 0);
        }
        return own != null
                && Double.isInfinite(own.threads())
                && own.networkDelay() == 0
                && called.size() <= 3
                && own.entries().keySet().equals(called)
                && own.entries().values().stream()
                        .allMatch(entry -> entry.phases().size() == 1)
                && model.tasks().values().stream()
                        .flatMap(task -> task.entries().values().stream())
                        .flatMap(entry -> entry.phases().stream())
                        .allMatch(phase ->
                                Collections.disjoint(called, phase.calls().keySet()));
    }

    private Map<String, Double> calls(String name, Workload workload, Work work) {
        Map<String, Double> calls = new LinkedHashMap<>();
        work.demands().forEach((resource, demand) -> {
            boolean ranked = model.resource(resource).scheduling() == Resource.Scheduling.PRIORITY;
            int priority = ranked ? workload.priority() : 0;
            String task = addedTasks.computeIfAbsent(priority + " " + resource, unused -> {
                String added = TranslationProblems.unused(
                        resource + "_task",
                        taken -> tasks.containsKey(taken) || model.resources().containsKey(taken));
                tasks.put(added, Task.on(resource, Double.POSITIVE_INFINITY).withPriority(priority));
                return added;
            });
            Task.Phase visit = Task.Phase.of(demand.serviceTime(), 0, Map.of()).withVariability(demand.variability());
            calls.put(add(task, name + "_" + resource, Task.Entry.of(visit)), demand.visits());
        });
        work.holding().forEach((pool, held) -> {
            Resource resource = model.resource(pool);
            tasks.putIfAbsent(pool, Task.on(nowhere(), resource.servers()));
            Task.Entry section = Task.Entry.of(Task.Phase.of(0, 0, calls(name, workload, held)))
                    .withPriority(resource.scheduling() == Resource.Scheduling.PRIORITY ? workload.priority() : 0);
            calls.put(add(pool, name + "_" + pool, section), 1.0);
        });
        return calls;
    }

    private String add(String task, String wanted, Task.Entry entry) {
        String name = TranslationProblems.unused(wanted, entries::contains);
        entries.add(name);
        tasks.put(task, Objects.requireNonNull(tasks.get(task)).with(name, entry));
        return name;
    }

    private String nowhere() {
        processors.putIfAbsent(nowhere, Resource.of(Resource.Kind.DELAY));
        return nowhere;
    }
}
