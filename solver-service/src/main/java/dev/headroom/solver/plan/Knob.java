package dev.headroom.solver.plan;

import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A count that can be bought: a queue's servers, a pool's size or a task's threads.
 *
 * <p>Its settings are numbered from the current one, 0. They are whole counts, or tenths where it is below one.
 */
record Knob(String name, Unit unit, double current, double price) {
    enum Unit {
        SERVERS(1),
        SLOTS(0.05),
        THREADS(0.05);

        private final double usualPrice;

        Unit(double usualPrice) {
            this.usualPrice = usualPrice;
        }
    }

    static List<Knob> of(Model model, Map<String, Double> prices) {
        List<Knob> knobs = new ArrayList<>();
        model.resources().forEach((name, resource) -> {
            boolean countable = resource.kind() != Resource.Kind.LOCK
                    && resource.kind() != Resource.Kind.DELAY
                    && resource.speedup().isEmpty()
                    && !name.equals(ResourceOutlook.UNOBSERVED);
            if (countable && Double.isFinite(resource.servers())) {
                Unit unit = resource.kind() == Resource.Kind.POOL ? Unit.SLOTS : Unit.SERVERS;
                knobs.add(new Knob(name, unit, resource.servers(), prices.getOrDefault(name, unit.usualPrice)));
            }
        });
        model.tasks().forEach((name, task) -> {
            if (Double.isFinite(task.threads())) {
                knobs.add(new Knob(
                        name, Unit.THREADS, task.threads(), prices.getOrDefault(name, Unit.THREADS.usualPrice)));
            }
        });
        return knobs;
    }

    double count(int setting) {
        if (setting == 0) {
            return current;
        }
        return ((setting > 0 ? Math.floor(steps()) : Math.ceil(steps())) + setting) / perUnit();
    }

    int lowest() {
        return 1 - (int) Math.ceil(steps());
    }

    /** The first setting, from the current one up, with at least this count. */
    int reaching(double count) {
        return count <= current ? 0 : (int) (Math.ceil(count * perUnit()) - Math.floor(steps()));
    }

    double cost(int setting) {
        return price * (count(setting) - current);
    }

    Model set(Model model, int setting) {
        if (setting == 0) {
            return model;
        }
        if (unit == Unit.THREADS) {
            Task task = Objects.requireNonNull(model.tasks().get(name));
            return model.with(name, task.withThreads(count(setting)));
        }
        return model.with(
                name, Objects.requireNonNull(model.resources().get(name)).withServers(count(setting)));
    }

    private double steps() {
        return Math.max(1e-6, Math.rint(current * perUnit() * 1e6) / 1e6);
    }

    private double perUnit() {
        return current < 1 ? 10 : 1;
    }
}
