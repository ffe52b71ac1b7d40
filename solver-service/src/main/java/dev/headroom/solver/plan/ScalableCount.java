package dev.headroom.solver.plan;

import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.solver.change.ServerCounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A count that can be bought: a queue's servers, a pool's size or a task's threads.
 *
 * <p>Its settings are numbered from the current one, 0. They are whole replicas where there are any, else whole counts, or tenths where it is below one.
 *
 * @param perReplica the servers of one replica, or 0
 */
record ScalableCount(String name, Unit unit, double current, double price, double perReplica) {
    enum Unit {
        SERVERS(1),
        SLOTS(0.05),
        THREADS(0.05);

        private final double usualPrice;

        Unit(double usualPrice) {
            this.usualPrice = usualPrice;
        }
    }

    static List<ScalableCount> of(Model model, Map<String, Double> prices) {
        List<ScalableCount> scalables = new ArrayList<>();
        for (String name : ServerCounts.names(model)) {
            double count = ServerCounts.of(model, name);
            if (Double.isFinite(count) && !name.equals(ResourceOutlook.UNOBSERVED)) {
                Unit unit = model.tasks().containsKey(name)
                        ? Unit.THREADS
                        : model.resource(name).kind() == Resource.Kind.POOL ? Unit.SLOTS : Unit.SERVERS;
                scalables.add(new ScalableCount(
                        name,
                        unit,
                        count,
                        prices.getOrDefault(name, unit.usualPrice),
                        unit == Unit.SERVERS ? model.resource(name).serversPerReplica() : 0));
            }
        }
        return scalables;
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

    /** The first setting of all with at least this count. */
    int fewestFor(double count) {
        return count > current
                ? reaching(count)
                : Math.max(lowest(), (int) (Math.ceil(count * perUnit()) - Math.ceil(steps())));
    }

    /** A count of servers in replicas; null where there are none. */
    @Nullable
    Integer replicas(double count) {
        return perReplica > 0 ? (int) Math.max(1, Math.round(count / perReplica)) : null;
    }

    double cost(int setting) {
        return price * (count(setting) - current);
    }

    private double steps() {
        return Math.max(1e-6, Math.rint(current * perUnit() * 1e6) / 1e6);
    }

    private double perUnit() {
        return perReplica > 0 ? 1 / perReplica : current < 1 ? 10 : 1;
    }
}
