package dev.headroom.ingest.window.assembly;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.series.SeriesTally;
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
record ReplicaTallies(
        String resource, Map<String, SeriesTally> work, Map<String, SeriesTally> busy, Map<String, SeriesTally> up) {

    /** For each resource whose replicas could be missed, under a key that lasts as long as its signal does. */
    static Map<String, ReplicaTallies> of(SystemSignals systemSignals, Map<TallyKey, SeriesTally> tallyKeys) {
        Map<String, ReplicaTallies> all = new TreeMap<>();
        for (ConfigPart part : systemSignals.config().parts()) {
            SystemSignals.BoundSignal use = systemSignals.boundSignal(
                    part, part.signals().containsKey(SignalRole.BUSY) ? SignalRole.BUSY : SignalRole.IN_USE);
            SystemSignals.BoundSignal requests = systemSignals.boundSignal(part, SignalRole.REPLICA_COMPLETIONS);
            SystemSignals.BoundSignal scrapes = systemSignals.boundSignal(part, SignalRole.UP);
            if (use != null && (requests != null || scrapes != null)) {
                Map<String, Map<String, SeriesTally>> counted = byNameAndReplica(requests, tallyKeys);
                Map<String, Map<String, SeriesTally>> up = byNameAndReplica(scrapes, tallyKeys);
                byNameAndReplica(use, tallyKeys)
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

    private static Map<String, Map<String, SeriesTally>> byNameAndReplica(
            SystemSignals.@Nullable BoundSignal boundSignal, Map<TallyKey, SeriesTally> tallyKeys) {
        Map<String, Map<String, SeriesTally>> tallies = new TreeMap<>();
        if (boundSignal != null) {
            tallyKeys.forEach((tallyKey, tally) -> {
                if (tallyKey.signal() == boundSignal.key()
                        && tallyKey.role() == TallyKey.Role.VALUE
                        && !tallyKey.split().isEmpty()) {
                    tallies.computeIfAbsent(tallyKey.name(), name -> new TreeMap<>())
                            .put(tallyKey.split(), tally);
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
        SeriesTally total = new SeriesTally();
        work.values().forEach(total::plus);
        return total.value(Signal.Combine.SUM, total.presence());
    }

    /** Whether its series have stopped, with no sign that another replica has taken its place. */
    boolean isLost(String replica) {
        return !work.getOrDefault(replica, new SeriesTally()).isAbsent();
    }

    /** Whether a replica reported no work although it still exists: its scrapes fail, or its container is as busy as ever. */
    boolean isMissed(String replica) {
        if (work.getOrDefault(replica, new SeriesTally()).presence() > 0) {
            return false;
        }
        SeriesTally scrapes = up.getOrDefault(replica, new SeriesTally());
        double usual = busy.values().stream()
                .filter(one -> one.presence() > 0)
                .mapToDouble(SeriesTally::sum)
                .average()
                .orElse(0);
        return scrapes.sum() < scrapes.presence() / 2
                || busy.getOrDefault(replica, new SeriesTally()).sum() > usual / 2;
    }
}
