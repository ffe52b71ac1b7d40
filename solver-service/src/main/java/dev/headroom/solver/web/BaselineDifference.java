package dev.headroom.solver.web;

import dev.headroom.contracts.projection.BaselineRevision;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What changed between two baselines.
 *
 * @param servers the counts that differ
 * @param demands those that differ, the largest change in seconds first
 */
record BaselineDifference(
        int version, BaselineRevision from, BaselineRevision to, List<Change> servers, List<Change> demands) {

    /** Zero stands for a workload or resource that one baseline does not have. */
    record Change(@Nullable String workload, String resource, double before, double after) {}

    static BaselineDifference between(BaselineRevision from, BaselineRevision to) {
        List<Change> demands = new ArrayList<>();
        for (String workload : keys(from.demands(), to.demands())) {
            demands.addAll(changes(
                    workload,
                    from.demands().getOrDefault(workload, Map.of()),
                    to.demands().getOrDefault(workload, Map.of())));
        }
        demands.sort(Comparator.comparingDouble(change -> -Math.abs(change.after() - change.before())));
        return new BaselineDifference(1, from, to, changes(null, from.servers(), to.servers()), demands);
    }

    private static List<Change> changes(
            @Nullable String workload, Map<String, Double> before, Map<String, Double> after) {
        return keys(before, after).stream()
                .map(name -> new Change(workload, name, before.getOrDefault(name, 0.0), after.getOrDefault(name, 0.0)))
                .filter(change -> change.before() != change.after())
                .toList();
    }

    private static Set<String> keys(Map<String, ?> first, Map<String, ?> second) {
        Set<String> keys = new LinkedHashSet<>(first.keySet());
        keys.addAll(second.keySet());
        return keys;
    }
}
