package dev.headroom.ingest.window.assembly;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.closing.PartialWindow;
import dev.headroom.ingest.window.series.SeriesTally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a replica that is down from one that works on and cannot be scraped, and fills in for the second kind.
 *
 * <p>The others take over the work of a replica that is down, so the total stays. With one that is only unseen, the total falls to
 * the others' share. The geometric mean of the two decides, once, in the first window without the replica. From then
 * on an unseen replica is taken to do what the others do, in every signal that lost series when it did.
 */
public final class UnseenReplicas {
    /** Series are known by their signal, and for a resource by its name too. */
    private record ReportingReplicas(List<String> replicas, double work, Map<String, Double> series) {}

    /**
     * @param earlier what is compared with, since a replica may have gone missing within the latest window
     * @param thinned the signals that the unseen replicas fed
     */
    private record ResourceHistory(
            ReportingReplicas earlier, ReportingReplicas latest, List<String> unseen, List<String> thinned) {}

    private record Stored(Map<String, ResourceHistory> watches) {}

    private final Map<String, ResourceHistory> watches = new TreeMap<>();

    /** Completes the window's tallies, and says for whom. */
    public List<Window.Missing> fillIn(SystemSignals systemSignals, PartialWindow window) {
        Map<String, ReplicaTallies> resources = ReplicaTallies.of(systemSignals, window.tallyKeys());
        watches.keySet().retainAll(window.opening() ? Set.of() : resources.keySet());
        Map<String, Double> series = resources.isEmpty() ? Map.of() : countSeries(systemSignals, window.tallyKeys());
        Map<String, List<String>> unseenBySignal = new TreeMap<>();
        Map<String, Double> factors = new HashMap<>();
        List<Window.Missing> notes = new ArrayList<>();
        resources.forEach((key, now) -> {
            Double work = now.totalWork();
            if (work == null) {
                return;
            }
            ResourceHistory watch = next(watches.get(key), now, work, series);
            watches.put(key, watch);
            for (String signal : watch.thinned()) {
                factors.merge(
                        signal, 1 + (double) watch.unseen().size() / now.seen().size(), Math::max);
                unseenBySignal.putIfAbsent(signal, watch.unseen());
            }
            if (!watch.unseen().isEmpty()) {
                notes.add(
                        new Window.Missing(
                                now.resource(),
                                String.join(", ", watch.unseen())
                                        + " cannot be scraped. The other replicas have not taken over, so it is counted as working like them."));
            }
        });
        if (!factors.isEmpty()) {
            complete(systemSignals, window.tallyKeys(), factors, unseenBySignal);
        }
        return notes;
    }

    private static ResourceHistory next(
            @Nullable ResourceHistory watch, ReplicaTallies now, double work, Map<String, Double> series) {
        if (watch == null) {
            ReportingReplicas first = new ReportingReplicas(now.seen(), work, series);
            return new ResourceHistory(first, first, List.of(), List.of());
        }
        ReportingReplicas before = watch.earlier();
        List<String> unseen =
                new ArrayList<>(watch.unseen().stream().filter(now::isMissed).toList());
        Set<String> thinned = new TreeSet<>(unseen.isEmpty() ? List.of() : watch.thinned());
        List<String> newlyMissed = before.replicas().stream()
                .filter(replica -> now.isLost(replica) && now.isMissed(replica) && !unseen.contains(replica))
                .toList();
        double each = work / now.seen().size();
        double divide =
                Math.sqrt(1 - (double) newlyMissed.size() / before.replicas().size());
        if (!newlyMissed.isEmpty() && work + each * unseen.size() < divide * before.work()) {
            unseen.addAll(newlyMissed);
            before.series().forEach((signal, count) -> {
                if (series.getOrDefault(signal, 0.0) < count - 0.5) {
                    thinned.add(signal);
                }
            });
        }
        List<String> working =
                Stream.concat(now.seen().stream(), unseen.stream()).toList();
        ReportingReplicas census = new ReportingReplicas(working, work + each * unseen.size(), series);
        return new ResourceHistory(
                newlyMissed.isEmpty() ? watch.latest() : census, census, unseen, List.copyOf(thinned));
    }

    private static Map<String, Double> countSeries(SystemSignals systemSignals, Map<TallyKey, SeriesTally> tallyKeys) {
        Map<String, Double> counts = new TreeMap<>();
        tallyKeys.forEach((tallyKey, tally) -> {
            if (tallyKey.role() == TallyKey.Role.VALUE) {
                counts.merge(signal(systemSignals, tallyKey), tally.presence(), Double::sum);
            }
        });
        return counts;
    }

    private static String signal(SystemSignals systemSignals, TallyKey tallyKey) {
        SystemSignals.BoundSignal boundSignal = systemSignals.boundSignal(tallyKey.signal());
        return tallyKey.signal()
                + (boundSignal != null && boundSignal.part() instanceof ConfigPart.ResourcePart
                        ? " " + tallyKey.name()
                        : "");
    }

    /** A signal that is kept by replica gets the mean of the others under each unseen one's name. Any other is scaled up. */
    private static void complete(
            SystemSignals systemSignals,
            Map<TallyKey, SeriesTally> tallyKeys,
            Map<String, Double> factors,
            Map<String, List<String>> unseen) {
        Map<TallyKey, SeriesTally> peers = new LinkedHashMap<>();
        Map<TallyKey, Integer> peerCounts = new HashMap<>();
        tallyKeys.forEach((tallyKey, tally) -> {
            SystemSignals.BoundSignal boundSignal = systemSignals.boundSignal(tallyKey.signal());
            String signal = signal(systemSignals, tallyKey);
            Double factor = factors.get(signal);
            if (boundSignal == null || factor == null || tally.presence() == 0) {
                return;
            }
            if (!boundSignal.measure().isByReplica() || tallyKey.split().isEmpty()) {
                tally.multiply(factor);
            } else if (tallyKey.role() == TallyKey.Role.VALUE && boundSignal.measure() != SignalRole.UP) {
                for (String replica : unseen.getOrDefault(signal, List.of())) {
                    TallyKey standIn =
                            new TallyKey(tallyKey.signal(), tallyKey.name(), replica, 0, TallyKey.Role.VALUE);
                    peers.computeIfAbsent(standIn, unused -> new SeriesTally()).plus(tally);
                    peerCounts.merge(standIn, 1, Integer::sum);
                }
            }
        });
        peers.forEach((standIn, tally) -> {
            tally.multiply(1.0 / peerCounts.getOrDefault(standIn, 1));
            tallyKeys.merge(standIn, tally, (own, estimate) -> own.presence() > 0 ? own : estimate);
        });
    }

    public void write(BinaryWriter out) {
        out.flag(!watches.isEmpty());
        if (!watches.isEmpty()) {
            out.bytes(Json.write(new Stored(watches)));
        }
    }

    public void read(BinaryReader in) {
        if (in.flag()) {
            watches.putAll(Json.read(in.bytes(), Stored.class).watches());
        }
    }
}
