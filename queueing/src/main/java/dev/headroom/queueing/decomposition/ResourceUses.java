package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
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

/** What the requests of a model do, by workload and by resource. No load or count of servers changes it, and nor may its readers. */
final class ResourceUses {
    /** Shorter demands are none. */
    private static final double LEAST_SECONDS = 1e-18;

    /** A model is mostly solved several times running, at other loads or on other servers. */
    private static final ThreadLocal<@Nullable ResourceUses> LAST = new ThreadLocal<>();

    final List<List<ResourceUse>> byWorkload = new ArrayList<>();
    final List<List<ResourceUse>> byResource = new ArrayList<>();

    /** The pools and locks in use, each after those taken inside it. */
    final Set<Integer> pools = new LinkedHashSet<>();

    private final String[] names;
    private final boolean[] held;
    private final Work[] works;
    private final Map<String, Integer> numbers = new HashMap<>();

    /** By pool: itself and the pools that are always held with it. */
    private final Map<Integer, Set<Integer>> enclosing = new HashMap<>();

    /** By workload, in seconds. */
    private final double[] totalDemand;

    private int count;

    private ResourceUses(String[] names, Resource[] resources, Workload[] workloads) {
        this.names = names;
        held = new boolean[names.length];
        works = new Work[workloads.length];
        totalDemand = new double[workloads.length];
        for (int k = 0; k < names.length; k++) {
            numbers.put(names[k], k);
            held[k] = resources[k].isHeld();
            byResource.add(new ArrayList<>(workloads.length));
        }
        for (int c = 0; c < workloads.length; c++) {
            works[c] = workloads[c].work();
            byWorkload.add(uses(c, works[c], names.length, Set.of()));
        }
        for (int k = 0; k < names.length; k++) {
            order(k);
        }
    }

    static ResourceUses of(String[] names, Resource[] resources, Workload[] workloads) {
        ResourceUses uses = LAST.get();
        if (uses == null || !uses.describes(names, resources, workloads)) {
            uses = new ResourceUses(names, resources, workloads);
            LAST.set(uses);
        }
        return uses;
    }

    @SuppressWarnings(
            "ReferenceEquality") // Work is immutable, and comparing its demands costs as much as listing them.
    private boolean describes(String[] otherNames, Resource[] resources, Workload[] workloads) {
        boolean same = workloads.length == works.length && Arrays.equals(names, otherNames);
        for (int c = 0; same && c < works.length; c++) {
            same = workloads[c].work() == works[c];
        }
        for (int k = 0; same && k < held.length; k++) {
            same = resources[k].isHeld() == held[k];
        }
        return same;
    }

    private List<ResourceUse> uses(int workload, Work work, int scope, Set<Integer> around) {
        List<ResourceUse> list =
                new ArrayList<>(work.demands().size() + work.holding().size());
        work.demands().forEach((name, demand) -> {
            if (demand.seconds() > LEAST_SECONDS) {
                totalDemand[workload] += demand.seconds();
                list.add(new ResourceUse(count++, workload, scope, number(name), demand, List.of()));
            }
        });
        work.holding().forEach((name, inner) -> {
            int pool = number(name);
            Set<Integer> all = new HashSet<>(around);
            all.add(pool);
            List<ResourceUse> inside = uses(workload, inner, pool, all);
            if (!inside.isEmpty()) {
                list.add(new ResourceUse(count++, workload, scope, pool, Demand.of(0), inside));
                enclosing.computeIfAbsent(pool, unused -> all).retainAll(all);
            }
        });
        for (ResourceUse use : list) {
            byResource.get(use.resource()).add(use);
        }
        return list;
    }

    private void order(int pool) {
        if (held[pool] && !pools.contains(pool) && !byResource.get(pool).isEmpty()) {
            byResource.get(pool).forEach(use -> use.inside().forEach(inner -> order(inner.resource())));
            pools.add(pool);
        }
    }

    int number(String resource) {
        return Objects.requireNonNull(numbers.get(resource), resource);
    }

    int count() {
        return count;
    }

    /** The seconds of all demands of one request. */
    double totalDemand(int workload) {
        return totalDemand[workload];
    }

    /** A pool itself, and those that are always held with it; none for the scope outside all pools. */
    Set<Integer> enclosing(int scope) {
        return enclosing.getOrDefault(scope, Set.of());
    }
}
