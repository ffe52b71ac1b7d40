package dev.headroom.solver.change;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The primary effects of common changes to a system (Lazowska et al. 1984, chapter 13). */
public final class ModelModifications {
    private ModelModifications() {}

    /** Everything at a resource, its background included, takes {@code 1 / factor} as long. */
    public static Model faster(Model model, String name, double factor) {
        Resource resource = model.resource(name);
        Model changed = model.with(name, resource.withBackground(resource.background() / factor))
                .mapWorkloads((w, workload) -> workload.withWork(
                        workload.work().map((at, demand) -> at.equals(name) ? demand.times(1 / factor) : demand)));
        for (Map.Entry<String, Task> task : model.tasks().entrySet()) {
            if (task.getValue().processor().equals(name)) {
                changed = changed.with(task.getKey(), heavier(task.getValue(), 1 / factor));
            }
        }
        return changed;
    }

    /** The task with every demand multiplied. */
    public static Task heavier(Task task, double factor) {
        Task changed = task;
        for (Map.Entry<String, Task.Entry> entry : task.entries().entrySet()) {
            List<Task.Phase> phases = entry.getValue().phases().stream()
                    .map(p -> Task.Phase.of(p.demand() * factor, p.delay(), p.calls())
                            .withGeometricCalls(p.geometricCalls())
                            .withVariability(p.variability()))
                    .toList();
            changed = changed.with(entry.getKey(), entry.getValue().withPhases(phases));
        }
        return changed;
    }

    /** A lock or pool is held for only a share of the work that it covered. The rest is still done, outside it. */
    public static Model shorter(Model model, String name, double share) {
        Resource resource = model.resource(name);
        return model.with(name, resource.withBackground(resource.background() * share))
                .mapWorkloads((w, workload) -> workload.withWork(shorter(workload.work(), name, share)));
    }

    private static Work shorter(Work work, String name, double share) {
        Work changed = new Work(work.demands(), Map.of());
        for (Map.Entry<String, Work> held : work.holding().entrySet()) {
            Work inside = held.getValue();
            changed = changed.holding(
                    held.getKey(),
                    held.getKey().equals(name)
                            ? inside.map((r, demand) -> demand.times(share))
                            : shorter(inside, name, share));
        }
        Work released = work.holding().get(name);
        return released == null || share == 1
                ? changed
                : sum(changed, released.map((r, demand) -> demand.times(1 - share)));
    }

    private static Work sum(Work first, Work second) {
        Map<String, Demand> demands = new LinkedHashMap<>(first.demands());
        second.demands().forEach((resource, demand) -> demands.merge(resource, demand, ModelModifications::sum));
        Map<String, Work> holding = new LinkedHashMap<>(first.holding());
        second.holding().forEach((pool, work) -> holding.merge(pool, work, ModelModifications::sum));
        return new Work(demands, holding);
    }

    /** The larger part keeps its visits and calibration. */
    private static Demand sum(Demand first, Demand second) {
        Demand larger = first.seconds() >= second.seconds() ? first : second;
        return larger.seconds() == 0 ? larger : larger.times((first.seconds() + second.seconds()) / larger.seconds());
    }

    /**
     * Spreads each workload's visits so that the devices are equally busy (section 5.3.3). Where visits are not counted
     * at every device, the devices are taken to be equally fast.
     */
    public static Model balanced(Model model, List<String> devices) {
        return model.mapWorkloads((w, workload) -> workload.withWork(balanced(workload.work(), devices, model)));
    }

    private static Work balanced(Work work, List<String> devices, Model model) {
        Map<String, Work> holding = new LinkedHashMap<>();
        work.holding().forEach((pool, held) -> holding.put(pool, balanced(held, devices, model)));
        Work changed = new Work(work.demands(), holding);
        List<Demand> present = devices.stream()
                .map(work.demands()::get)
                .filter(d -> d != null && d.seconds() > 0)
                .toList();
        if (present.isEmpty()) {
            return changed;
        }
        double servers = devices.stream()
                .mapToDouble(device -> model.resource(device).servers())
                .sum();
        boolean counted = present.size() == devices.size() && present.stream().anyMatch(d -> d.visits() != 1);
        double perServer = present.stream().mapToDouble(Demand::seconds).sum() / servers;
        if (counted) {
            perServer = present.stream().mapToDouble(Demand::visits).sum()
                    / IntStream.range(0, devices.size())
                            .mapToDouble(i -> model.resource(devices.get(i)).servers()
                                    / present.get(i).serviceTime())
                            .sum();
        }
        for (int i = 0; i < devices.size(); i++) {
            Demand like = present.get(present.size() == devices.size() ? i : 0);
            double visits = perServer * model.resource(devices.get(i)).servers() / like.serviceTime();
            Demand spread = Demand.of(visits, like.serviceTime())
                    .withQueueing(like.queueing())
                    .withAwaited(like.awaited());
            changed = changed.with(
                    devices.get(i), like.variance() == null ? spread : spread.withVariance(like.variance()));
        }
        return changed;
    }
}
