package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Demand;
import java.util.List;

/**
 * One thing that a workload's request does: a demand at a resource, or the taking of a pool or lock with what is done
 * inside.
 *
 * @param id its place among all uses of a {@link IndexedModel}
 * @param scope the pool or lock held at the time, or {@link IndexedModel#outside}
 * @param inside empty for a demand
 */
record ResourceUse(int id, int workload, int scope, int resource, Demand demand, List<ResourceUse> inside) {
    boolean holds() {
        return !inside.isEmpty();
    }
}
