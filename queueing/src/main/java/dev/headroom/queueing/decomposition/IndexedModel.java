package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A model with its parts numbered, and its uses listed by workload and by resource. */
final class IndexedModel {
    /** Shorter demands are none. */
    private static final double LEAST_SECONDS = 1e-18;

    final Model model;
    final String[] names;
    final Resource[] resources;
    final Workload[] workloads;
    /** Null for what is not a queue. */
    final @Nullable ServiceRates[] rates;
    /** The scope of what is done while nothing is held. */
    final int outside;

    final List<List<ResourceUse>> byWorkload = new ArrayList<>();
    final List<List<ResourceUse>> byResource = new ArrayList<>();
    /** The pools and locks in use, each after those taken inside it. */
    final Set<Integer> pools = new LinkedHashSet<>();

    private final Map<String, Integer> numbers = new HashMap<>();
    /** By pool: itself and the pools that are always held with it. */
    private final Map<Integer, Set<Integer>> enclosing = new HashMap<>();

    /** By workload, in seconds. */
    private final double[] totalDemand;

    private int uses;

    IndexedModel(Model model) {
        this.model = model;
        names = model.resources().keySet().toArray(new String[0]);
        resources = model.resources().values().toArray(new Resource[0]);
        workloads = model.workloads().values().toArray(new Workload[0]);
        rates = new ServiceRates[names.length];
        outside = names.length;
        totalDemand = new double[workloads.length];
        for (int k = 0; k < names.length; k++) {
            numbers.put(names[k], k);
            byResource.add(new ArrayList<>(workloads.length));
            rates[k] = resources[k].isHeld() || isDelay(k) ? null : ServiceRates.of(resources[k]);
        }
        for (int c = 0; c < workloads.length; c++) {
            byWorkload.add(uses(c, workloads[c].work(), outside, Set.of()));
        }
        for (int k = 0; k < names.length; k++) {
            order(k);
        }
    }

    private List<ResourceUse> uses(int workload, Work work, int scope, Set<Integer> held) {
        List<ResourceUse> list =
                new ArrayList<>(work.demands().size() + work.holding().size());
        work.demands().forEach((name, demand) -> {
            if (demand.seconds() > LEAST_SECONDS) {
                totalDemand[workload] += demand.seconds();
                list.add(new ResourceUse(uses++, workload, scope, number(name), demand, List.of()));
            }
        });
        work.holding().forEach((name, inner) -> {
            int pool = number(name);
            Set<Integer> all = new HashSet<>(held);
            all.add(pool);
            List<ResourceUse> inside = uses(workload, inner, pool, all);
            if (!inside.isEmpty()) {
                list.add(new ResourceUse(uses++, workload, scope, pool, Demand.of(0), inside));
                enclosing.computeIfAbsent(pool, unused -> all).retainAll(all);
            }
        });
        for (int i = 0; i < list.size(); i++) {
            byResource.get(list.get(i).resource()).add(list.get(i));
        }
        return list;
    }

    private void order(int pool) {
        if (resources[pool].isHeld()
                && !pools.contains(pool)
                && !byResource.get(pool).isEmpty()) {
            byResource.get(pool).forEach(use -> use.inside().forEach(inner -> order(inner.resource())));
            pools.add(pool);
        }
    }

    int number(String resource) {
        return Objects.requireNonNull(numbers.get(resource), resource);
    }

    int uses() {
        return uses;
    }

    int priority(ResourceUse use) {
        return workloads[use.workload()].priority();
    }

    /** The demand elsewhere for each visit of a use. */
    double secondsBetweenVisits(ResourceUse use) {
        return Math.max(0, totalDemand[use.workload()] - use.demand().seconds())
                / use.demand().visits();
    }

    boolean isDelay(int resource) {
        return resources[resource].kind() == Resource.Kind.DELAY;
    }

    /** The slots of a pool or lock that the background leaves. */
    double slots(int pool) {
        return resources[pool].servers() * (1 - resources[pool].background());
    }

    /** The most requests that can be in two scopes together, for a pool around both. */
    double mostInBoth(int scope, int other) {
        double most = Double.POSITIVE_INFINITY;
        for (int pool : enclosing.getOrDefault(scope, Set.of())) {
            if (enclosing.getOrDefault(other, Set.of()).contains(pool)) {
                most = Math.min(most, slots(pool));
            }
        }
        return most;
    }

    /** By workload: its users, or infinity if it is open. */
    double[] users() {
        double[] users = new double[workloads.length];
        for (int c = 0; c < users.length; c++) {
            users[c] = workloads[c].intensity() instanceof Intensity.Closed closed
                    ? closed.users()
                    : Double.POSITIVE_INFINITY;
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
