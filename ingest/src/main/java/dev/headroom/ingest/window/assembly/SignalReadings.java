package dev.headroom.ingest.window.assembly;

import com.carrotsearch.hppc.LongDoubleHashMap;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.closing.ActiveSeries;
import dev.headroom.ingest.window.series.SeriesBuffer;
import dev.headroom.ingest.window.series.SeriesTally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The values of a window's signals, from its tallies. It notes each that is asked for and missing. */
public final class SignalReadings {
    private final SystemSignals systemSignals;
    private final SystemSignals announced;
    private final Map<Long, String> hints;
    private final LongObjectHashMap<Map<String, Map<TallyKey, SeriesTally>>> bySignalAndName =
            new LongObjectHashMap<>();
    private final LongDoubleHashMap presence = new LongDoubleHashMap();
    private final Map<Long, SeriesTally> divisors = new HashMap<>();
    private final Set<Window.Missing> missing = new LinkedHashSet<>();
    private final Map<Long, Map<String, Double>> failed = new HashMap<>();
    private boolean counterFell;

    /**
     * @param announced the config without the parts that discovery no longer names
     * @param estimated what was missing from the cells, and has been estimated
     */
    public SignalReadings(
            SystemSignals systemSignals,
            SystemSignals announced,
            Map<Long, String> hints,
            Map<TallyKey, SeriesTally> tallyKeys,
            List<Window.Missing> estimated) {
        missing.addAll(estimated);
        this.announced = announced;
        this.systemSignals = systemSignals;
        this.hints = hints;
        LongHashSet direct = new LongHashSet();
        tallyKeys.forEach((tallyKey, tally) -> {
            if (tallyKey.role() == TallyKey.Role.VALUE && !tally.isAbsent()) {
                direct.add(tallyKey.signal());
            }
        });
        tallyKeys.forEach((tallyKey, tally) -> {
            if (tallyKey.role() == TallyKey.Role.DIVISOR) {
                divisors.computeIfAbsent(tallyKey.signal(), signal -> new SeriesTally())
                        .plus(tally);
            } else if (tallyKey.role() == TallyKey.Role.FAILED) {
                failed.computeIfAbsent(tallyKey.signal(), signal -> new HashMap<>())
                        .merge(tallyKey.split(), tally.sum(), Double::sum);
            } else if (tallyKey.role() == TallyKey.Role.FALLS) {
                counterFell = true;
            } else if (!tally.isAbsent()
                    && (tallyKey.role() == TallyKey.Role.VALUE || !direct.contains(tallyKey.signal()))) {
                if (!bySignalAndName.containsKey(tallyKey.signal())) {
                    bySignalAndName.put(tallyKey.signal(), new HashMap<>());
                }
                bySignalAndName
                        .get(tallyKey.signal())
                        .computeIfAbsent(tallyKey.name(), name -> new LinkedHashMap<>(2))
                        .put(tallyKey, tally);
                presence.addTo(tallyKey.signal(), tally.presence());
            }
        });
    }

    List<Window.Missing> missing() {
        return List.copyOf(missing);
    }

    /** Whether some counter fell far without restarting. */
    boolean counterFell() {
        return counterFell;
    }

    /** Requests per second that failed, over all of a part's names. */
    double failures(ConfigPart part) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, SignalRole.COMPLETIONS, SignalRole.THROUGHPUT);
        return boundSignal == null || failed.isEmpty()
                ? 0
                : failed.getOrDefault(boundSignal.key(), Map.of()).values().stream()
                                .max(Double::compare)
                                .orElse(0.0)
                        * boundSignal.signal().scale();
    }

    /** The names that a part has in this window, which the first of some measures that it has decides. */
    List<String> names(ConfigPart part, SignalRole... deciding) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, deciding);
        if (boundSignal == null) {
            return List.of();
        }
        List<String> seen = new ArrayList<>(named(boundSignal).keySet());
        Collections.sort(seen);
        if (announced.boundSignal(boundSignal.key()) == null) {
            return seen.stream()
                    .filter(name -> !name.isEmpty() && scaled(boundSignal, total(boundSignal, name)) != null)
                    .toList();
        }
        if (systemSignals.discovered() && seen.isEmpty() && !(part instanceof ConfigPart.WorkloadPart)) {
            return List.of();
        }
        if (part.name().isPlain()) {
            return List.of(part.name().text().strip());
        }
        if (seen.isEmpty()) {
            note(boundSignal, part.name().text());
        } else if (!systemSignals.discovered() && seen.size() == 1 && seen.contains("")) {
            missing.add(new Window.Missing(
                    part.name().text(),
                    "the series of " + boundSignal.selectors() + " have no label "
                            + String.join(" or ", part.name().labels())));
            return List.of();
        }
        Set<String> names = new LinkedHashSet<>();
        for (String name : seen) {
            if (!systemSignals.discovered() || isSized(part, name)) {
                names.add(name.isEmpty() ? unnamed(part) : name);
            }
        }
        return List.copyOf(names);
    }

    /** Virtual links have no speed and some executors no threads, and nobody asked for them to be modelled. */
    private boolean isSized(ConfigPart part, String name) {
        SystemSignals.BoundSignal size = boundSignal(part, SignalRole.BANDWIDTH, SignalRole.SERVERS);
        if (size == null || size.signal().isConstant()) {
            return true;
        }
        SeriesTally tally = total(size, name);
        return !tally.isAbsent() && (tally.presence() == 0 || tally.sum() > 0);
    }

    /** The value of the first of some measures that a part has, or null if it has none or that gave nothing. */
    @Nullable
    Double value(ConfigPart part, String name, SignalRole... measures) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, measures);
        if (boundSignal == null || boundSignal.signal().isConstant()) {
            return boundSignal == null ? null : boundSignal.signal().scale();
        }
        SeriesTally tally = total(boundSignal, name);
        Double value = scaled(boundSignal, tally);
        if (value == null) {
            note(boundSignal, name);
        }
        return value;
    }

    /** The value of a measure that a window can do without, so that a gap in it is not worth a note. */
    @Nullable
    Double optionalValue(ConfigPart part, String name, SignalRole measure) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, measure);
        return boundSignal == null || boundSignal.signal().isConstant() || hints.containsKey(boundSignal.key())
                ? value(part, name, measure)
                : scaled(boundSignal, total(boundSignal, name));
    }

    /** The mean number of series behind a measure. */
    double seriesCount(ConfigPart part, String name, SignalRole measure) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, measure);
        return boundSignal == null ? 0 : total(boundSignal, name).presence();
    }

    /** A measure's values by workload or caller. */
    Map<String, Optional<Double>> split(ConfigPart part, String name, SignalRole measure) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, measure);
        Map<String, Optional<Double>> values = new TreeMap<>();
        if (boundSignal != null) {
            tallyKeys(boundSignal, name)
                    .forEach((tallyKey, tally) -> values.put(
                            tallyKey.split().isEmpty() ? ActiveSeries.OTHER : tallyKey.split(),
                            Optional.ofNullable(scaled(boundSignal, tally))));
            if (named(boundSignal).isEmpty()) {
                note(boundSignal, name);
            }
        }
        return values;
    }

    /** The mean number of replicas that reported their use. One whose container restarted counts once. */
    double replicaCount(ConfigPart part, String name) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, SignalRole.BUSY, SignalRole.IN_USE);
        double replicas = 0;
        if (boundSignal != null) {
            for (SeriesTally tally : tallyKeys(boundSignal, name).values()) {
                replicas += Math.min(1, tally.presence());
            }
        }
        return replicas;
    }

    /** A measure's values by replica or by node, for those that reported throughout the window. */
    Map<String, Double> byReplica(ConfigPart part, String name, SignalRole... measures) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, measures);
        if (boundSignal == null) {
            return Map.of();
        }
        Map<String, Double> values = new TreeMap<>();
        tallyKeys(boundSignal, name).forEach((tallyKey, tally) -> {
            Double value = tallyKey.split().isEmpty() ? null : scaled(boundSignal, tally);
            if (value != null) {
                values.put(tallyKey.split(), value);
            }
        });
        return values;
    }

    /** Only the bounds that all series have can be added up. The signal's scale turns them into seconds. */
    List<WorkloadReading.Bucket> buckets(ConfigPart part, String name) {
        SystemSignals.BoundSignal boundSignal = boundSignal(part, SignalRole.BUCKETS);
        if (boundSignal == null) {
            return List.of();
        }
        TreeMap<Double, SeriesTally> bounds = new TreeMap<>();
        tallyKeys(boundSignal, name).forEach((tallyKey, tally) -> bounds.put(tallyKey.bound(), tally));
        SeriesTally all = bounds.get(Double.POSITIVE_INFINITY);
        if (named(boundSignal).isEmpty()) {
            note(boundSignal, name);
        } else if (all == null && !bounds.isEmpty()) {
            missing.add(
                    new Window.Missing(name, "buckets " + boundSignal.selectors() + " has no series with le=\"+Inf\""));
        }
        if (all == null || all.sum() <= 0) {
            return List.of();
        }
        List<WorkloadReading.Bucket> buckets = new ArrayList<>();
        double share = 0;
        for (Map.Entry<Double, SeriesTally> bucket :
                bounds.subMap(0.0, false, Double.POSITIVE_INFINITY, false).entrySet()) {
            if (Math.abs(bucket.getValue().presence() - all.presence()) < 1 - SeriesBuffer.ENOUGH) {
                share = Math.min(1, Math.max(share, bucket.getValue().sum() / all.sum()));
                buckets.add(new WorkloadReading.Bucket(
                        bucket.getKey() * boundSignal.signal().scale(), share));
            }
        }
        return buckets;
    }

    private SeriesTally total(SystemSignals.BoundSignal boundSignal, String name) {
        SeriesTally total = new SeriesTally();
        tallyKeys(boundSignal, name).forEach((tallyKey, tally) -> total.plus(tally));
        return total;
    }

    /** A route that appears in mid-window had no requests before, so long as others of its signal were reporting. */
    private @Nullable Double scaled(SystemSignals.BoundSignal boundSignal, SeriesTally tally) {
        boolean shared = boundSignal.measure().isSplit()
                || (boundSignal.part() instanceof ConfigPart.WorkloadPart
                        && boundSignal.measure().isCounter());
        Double value = tally.value(
                boundSignal.signal().combine(),
                shared ? presence.getOrDefault(boundSignal.key(), 0.0) : tally.presence());
        Double divisor = boundSignal.signal().over().isEmpty()
                ? Double.valueOf(1)
                : divisors.getOrDefault(boundSignal.key(), new SeriesTally()).value(Signal.Combine.MEAN, 1);
        if (value == null || divisor == null) {
            return null;
        }
        double scaled = value * boundSignal.signal().scale() / divisor;
        return Double.isFinite(scaled) ? scaled : null;
    }

    /** Where several steps count each request, only the cells of the step that counted the most. */
    private Map<TallyKey, SeriesTally> tallyKeys(SystemSignals.BoundSignal boundSignal, String name) {
        Map<TallyKey, SeriesTally> all = cellsOfAllSteps(boundSignal, name);
        SystemSignals.BoundSignal counts = boundSignal.part().splitBy().text().isEmpty()
                ? null
                : boundSignal(boundSignal.part(), SignalRole.COMPLETIONS, SignalRole.THROUGHPUT);
        if (counts == null) {
            return all;
        }
        String busiest = cellsOfAllSteps(counts, name).entrySet().stream()
                .max(Comparator.<Map.Entry<TallyKey, SeriesTally>>comparingDouble(
                                step -> step.getValue().sum())
                        .thenComparing(step -> step.getKey().split()))
                .map(step -> step.getKey().split())
                .orElse("");
        Map<TallyKey, SeriesTally> chosen = new LinkedHashMap<>(all);
        chosen.keySet().removeIf(tallyKey -> !tallyKey.split().equals(busiest));
        return chosen;
    }

    /** Series that lack the labels of the name, such as one limit for all pods or logical I/Os, apply to every name. */
    private Map<TallyKey, SeriesTally> cellsOfAllSteps(SystemSignals.BoundSignal boundSignal, String name) {
        Map<String, Map<TallyKey, SeriesTally>> named = named(boundSignal);
        Map<TallyKey, SeriesTally> unnamed = named.getOrDefault("", Map.of());
        if (!unnamed.isEmpty() && name.equals(unnamed(boundSignal.part()))) {
            Map<TallyKey, SeriesTally> both = new LinkedHashMap<>(unnamed);
            both.putAll(named.getOrDefault(name, Map.of()));
            return both;
        }
        return named.getOrDefault(
                name,
                boundSignal.measure().isCounter() && !boundSignal.measure().isUsage() ? Map.of() : unnamed);
    }

    /** What a part is called for the series that lack the labels of its name. */
    private static String unnamed(ConfigPart part) {
        return part instanceof ConfigPart.WorkloadPart
                ? ActiveSeries.OTHER
                : part.name().expand(label -> ActiveSeries.OTHER);
    }

    private Map<String, Map<TallyKey, SeriesTally>> named(SystemSignals.BoundSignal boundSignal) {
        return bySignalAndName.getOrDefault(boundSignal.key(), Map.of());
    }

    private void note(SystemSignals.BoundSignal boundSignal, String name) {
        String hint = named(boundSignal).isEmpty() ? hints.get(boundSignal.key()) : null;
        String cause = total(boundSignal, name).hasRefused()
                ? " has series beyond the limit; narrow it, or set shards"
                : " has too few samples";
        missing.add(new Window.Missing(
                name,
                hint != null
                        ? boundSignal.matchedNothing(hint)
                        : boundSignal.measure().key() + " " + boundSignal.selectors() + cause));
    }

    private SystemSignals.@Nullable BoundSignal boundSignal(ConfigPart part, SignalRole... measures) {
        for (SignalRole measure : measures) {
            if (systemSignals.hasAny(measure) && part.signals().containsKey(measure)) {
                return systemSignals.boundSignal(part, measure);
            }
        }
        return null;
    }
}
