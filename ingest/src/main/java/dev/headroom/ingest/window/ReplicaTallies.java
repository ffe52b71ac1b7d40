package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Signal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One window's tallies for each replica of one resource.
 *
 * @param work by replica, its requests where replicas count them, and otherwise its busy time
 * @param busy by replica
 * @param up by replica, the share of its scrapes that worked
 */
record ReplicaTallies(String resource, Map<String, Tally> work, Map<String, Tally> busy, Map<String, Tally> up) {

    /** For each resource whose replicas could be missed, under a key that lasts as long as its signal does. */
    static Map<String, ReplicaTallies> of(Wiring wiring, Map<Cell, Tally> cells) {
        Map<String, ReplicaTallies> all = new TreeMap<>();
        for (Part part : wiring.config().parts()) {
            Wiring.Slot use =
                    wiring.slot(part, part.signals().containsKey(Measure.BUSY) ? Measure.BUSY : Measure.IN_USE);
            Wiring.Slot requests = wiring.slot(part, Measure.REPLICA_COMPLETIONS);
            Wiring.Slot scrapes = wiring.slot(part, Measure.UP);
            if (use != null && (requests != null || scrapes != null)) {
                Map<String, Map<String, Tally>> counted = byNameAndReplica(requests, cells);
                Map<String, Map<String, Tally>> up = byNameAndReplica(scrapes, cells);
                byNameAndReplica(use, cells)
                        .forEach((name, busy) -> all.put(
                                use.key() + " " + name,
                                new ReplicaTallies(
                                        name,
                                        counted.getOrDefault(name, busy),
                                        busy,
                                        up.getOrDefault(name, up.getOrDefault("", Map.of())))));
            }
        }
        return all;
    }

    private static Map<String, Map<String, Tally>> byNameAndReplica(
            Wiring.@Nullable Slot slot, Map<Cell, Tally> cells) {
        Map<String, Map<String, Tally>> tallies = new TreeMap<>();
        if (slot != null) {
            cells.forEach((cell, tally) -> {
                if (cell.signal() == slot.key()
                        && cell.role() == Cell.Role.VALUE
                        && !cell.split().isEmpty()) {
                    tallies.computeIfAbsent(cell.name(), name -> new TreeMap<>())
                            .put(cell.split(), tally);
                }
            });
        }
        return tallies;
    }

    /** The replicas whose work was reported. */
    List<String> seen() {
        return work.entrySet().stream()
                .filter(one -> one.getValue().presence() > 0)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The work of those that were seen, or null where the window is a gap. */
    @Nullable
    Double totalWork() {
        Tally total = new Tally();
        work.values().forEach(total::plus);
        return total.value(Signal.Combine.SUM, total.presence());
    }

    /** Whether its series have stopped, with no sign that another replica has taken its place. */
    boolean isLost(String replica) {
        return !work.getOrDefault(replica, new Tally()).isAbsent();
    }

    /** Whether a replica reported no work although it still exists: its scrapes fail, or its container is as busy as ever. */
    boolean isMissed(String replica) {
        if (work.getOrDefault(replica, new Tally()).presence() > 0) {
            return false;
        }
        Tally scrapes = up.getOrDefault(replica, new Tally());
        double usual = busy.values().stream()
                .filter(one -> one.presence() > 0)
                .mapToDouble(Tally::sum)
                .average()
                .orElse(0);
        return scrapes.sum() < scrapes.presence() / 2
                || busy.getOrDefault(replica, new Tally()).sum() > usual / 2;
    }
}
