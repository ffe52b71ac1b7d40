package dev.headroom.solver.change;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A queue's servers, a pool's size and a task's threads, as one idea. */
public final class ServerCounts {
    private ServerCounts() {}

    /** The resources and then the tasks whose count can be changed. */
    public static List<String> names(Model model) {
        Stream<String> resources = model.resources().keySet().stream().filter(name -> {
            Resource resource = model.resource(name);
            return resource.kind() != Resource.Kind.LOCK
                    && resource.kind() != Resource.Kind.DELAY
                    && resource.speedup().isEmpty();
        });
        return Stream.concat(resources, model.tasks().keySet().stream()).toList();
    }

    public static double of(Model model, String name) {
        Task task = model.tasks().get(name);
        return task == null ? model.resource(name).servers() : task.threads();
    }

    /** The model with these counts, in one copy however many they are. */
    public static Model with(Model model, Map<String, Double> counts) {
        Map<String, Resource> resources = new LinkedHashMap<>(model.resources());
        Map<String, Task> tasks = new LinkedHashMap<>(model.tasks());
        counts.forEach((name, count) -> {
            resources.computeIfPresent(name, (same, resource) -> resource.withServers(count));
            tasks.computeIfPresent(name, (same, task) -> task.withThreads(count));
        });
        return new Model(resources, model.workloads(), tasks);
    }
}
