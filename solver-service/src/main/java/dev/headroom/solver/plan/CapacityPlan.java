package dev.headroom.solver.plan;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to meet a goal.
 *
 * @param feasible whether adding servers, pool slots and threads is enough
 * @param cheapest whether the search proved that nothing costs less
 * @param rework what must become quicker, since no count cures it; {@code changes} assume that it is done
 * @param removable what could go once the changes are made, with the goal still met; its costs are negative
 * @param model with the rework and the changes made
 */
public record CapacityPlan(
        String headline,
        boolean feasible,
        boolean cheapest,
        double cost,
        List<Rework> rework,
        List<Change> changes,
        List<Change> removable,
        @JsonIgnore Model model) {

    /**
     * @param unit {@code servers}, {@code slots} or {@code threads}
     * @param fromReplicas with {@code toReplicas}, the same change in replicas; null where there are none
     */
    public record Change(
            String resource,
            String unit,
            double from,
            double to,
            double cost,
            @Nullable Integer fromReplicas,
            @Nullable Integer toReplicas) {
        /** As a list in a sentence. */
        public static String words(List<Change> changes) {
            List<String> each = changes.stream().map(Change::words).toList();
            int last = each.size() - 1;
            return last < 1
                    ? String.join("", each)
                    : String.join(", ", each.subList(0, last)) + " and " + each.get(last);
        }

        private String words() {
            if (toReplicas != null) {
                return resource + " from " + fromReplicas + " to " + toReplicas
                        + (toReplicas == 1 ? " replica" : " replicas");
            }
            return resource + " from " + RoundedNumbers.number(from) + " to " + RoundedNumbers.number(to) + " " + unit;
        }
    }

    /** @param share of today's holding time for a lock, or of today's service time for anything else */
    public record Rework(String resource, Resource.Kind kind, double share) {
        String words() {
            return kind == Resource.Kind.LOCK
                    ? resource + " must be held " + RoundedNumbers.percent(1 - share) + " less"
                    : resource + " must become " + RoundedNumbers.times(1 / share) + " as fast";
        }
    }
}
