package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A model with its parts numbered, and its uses listed by workload and by resource. */
final class IndexedModel {
    final Model model;
    final String[] names;
    final Resource[] resources;
    final Workload[] workloads;
    /** Null for what is not a queue. */
    final @Nullable ServiceRates[] rates;
    /** The scope of what is done while nothing is held. */
    final int outside;

    final List<List<ResourceUse>> byWorkload;
    final List<List<ResourceUse>> byResource;

    /** The pools and locks in use, each after those taken inside it. */
    final Set<Integer> pools;

    private final ResourceUses uses;

    IndexedModel(Model model) {
        this.model = model;
        names = model.resources().keySet().toArray(new String[0]);
        resources = model.resources().values().toArray(new Resource[0]);
        workloads = model.workloads().values().toArray(new Workload[0]);
        rates = new ServiceRates[names.length];
        outside = names.length;
        for (int k = 0; k < names.length; k++) {
            rates[k] = resources[k].isHeld() || isDelay(k) ? null : ServiceRates.of(resources[k]);
        }
        uses = ResourceUses.of(names, resources, workloads);
        byWorkload = uses.byWorkload;
        byResource = uses.byResource;
        pools = uses.pools;
    }

    int number(String resource) {
        return uses.number(resource);
    }

    int uses() {
        return uses.count();
    }

    Workload workload(ResourceUse use) {
        return workloads[use.workload()];
    }

    int priority(ResourceUse use) {
        return workload(use).priority();
    }

    /** The other demands of a use's request. */
    double secondsElsewhere(ResourceUse use) {
        return Math.max(0, uses.totalDemand(use.workload()) - use.demand().seconds());
    }

    /** The demand elsewhere for each visit of a use. */
    double secondsBetweenVisits(ResourceUse use) {
        return secondsElsewhere(use) / use.demand().visits();
    }

    boolean isDelay(int resource) {
        return resources[resource].kind() == Resource.Kind.DELAY;
    }

    /** The slots of a pool or lock that the background leaves. */
    double slots(int pool) {
        return resources[pool].servers() * (1 - resources[pool].background());
    }

    /** Whether a scope is a pool, or is entered only while that is held. */
    boolean isWithin(int scope, int pool) {
        return uses.enclosing(scope).contains(pool);
    }

    /** Whether a pool is taken only inside another that lets no more in than it has room for. */
    boolean cannotFill(int pool) {
        return uses.enclosing(pool).stream().anyMatch(outer -> outer != pool && slots(outer) <= slots(pool));
    }

    /** The most requests that can be in two scopes together, for a pool around both. */
    double mostInBoth(int scope, int other) {
        double most = Double.POSITIVE_INFINITY;
        for (int pool : uses.enclosing(scope)) {
            if (isWithin(other, pool)) {
                most = Math.min(most, slots(pool));
            }
        }
        return most;
    }

    /** By workload: its users, or infinity if it is open. */
    double[] users() {
        double[] users = new double[workloads.length];
        for (int c = 0; c < users.length; c++) {
            users[c] = workloads[c].population();
        }
        return users;
    }

    /** The workloads that have a population, which is more than none and not infinite. */
    static int[] closed(double[] users) {
        int[] closed = new int[users.length];
        int count = 0;
        for (int c = 0; c < users.length; c++) {
            if (users[c] > 0 && Double.isFinite(users[c])) {
                closed[count++] = c;
            }
        }
        return Arrays.copyOf(closed, count);
    }
}
