package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The values of a window's signals, from its tallies. It notes each that is asked for and missing. */
final class Readings {
    private final Wiring wiring;
    private final Wiring announced;
    private final Map<Long, String> hints;
    private final Map<Long, Map<String, Map<Cell, Tally>>> bySignalAndName = new HashMap<>();
    private final Map<Long, Double> presence = new HashMap<>();
    private final Map<Long, Tally> divisors = new HashMap<>();
    private final Set<Window.Missing> missing = new LinkedHashSet<>();
    private final Map<Long, Map<String, Double>> failed = new HashMap<>();
    private boolean counterFell;

    /**
     * @param announced the wiring without the parts that discovery no longer names
     * @param estimated what was missing from the cells, and has been estimated
     */
    Readings(
            Wiring wiring,
            Wiring announced,
            Map<Long, String> hints,
            Map<Cell, Tally> cells,
            List<Window.Missing> estimated) {
        missing.addAll(estimated);
        this.announced = announced;
        this.wiring = wiring;
        this.hints = hints;
        Set<Long> direct = new HashSet<>();
        cells.forEach((cell, tally) -> {
            if (cell.role() == Cell.Role.VALUE && !tally.isAbsent()) {
                direct.add(cell.signal());
            }
        });
        cells.forEach((cell, tally) -> {
            if (cell.role() == Cell.Role.DIVISOR) {
                divisors.computeIfAbsent(cell.signal(), signal -> new Tally()).plus(tally);
            } else if (cell.role() == Cell.Role.FAILED) {
                failed.computeIfAbsent(cell.signal(), signal -> new HashMap<>())
                        .merge(cell.split(), tally.sum(), Double::sum);
            } else if (cell.role() == Cell.Role.FALLS) {
                counterFell = true;
            } else if (!tally.isAbsent() && (cell.role() == Cell.Role.VALUE || !direct.contains(cell.signal()))) {
                bySignalAndName
                        .computeIfAbsent(cell.signal(), signal -> new TreeMap<>())
                        .computeIfAbsent(cell.name(), name -> new LinkedHashMap<>())
                        .put(cell, tally);
                presence.merge(cell.signal(), tally.presence(), Double::sum);
            }
        });
    }

    static String matchedNothing(Wiring.Slot slot, String hint) {
        return slot.measure().key() + " " + selectors(slot) + " matched no series. " + hint;
    }

    private static String selectors(Wiring.Slot slot) {
        return slot.signal().series().stream().map(Selector::text).collect(Collectors.joining(", "));
    }

    List<Window.Missing> missing() {
        return List.copyOf(missing);
    }

    /** Whether some counter fell far without restarting. */
    boolean counterFell() {
        return counterFell;
    }

    /** Requests per second that failed, over all of a part's names. */
    double failures(Part part) {
        Wiring.Slot slot = slot(part, Measure.COMPLETIONS, Measure.THROUGHPUT);
        return slot == null
                ? 0
                : failed.getOrDefault(slot.key(), Map.of()).values().stream()
                                .max(Double::compare)
                                .orElse(0.0)
                        * slot.signal().scale();
    }

    /** The names that a part has in this window, which the first of some measures that it has decides. */
    List<String> names(Part part, Measure... deciding) {
        Wiring.Slot slot = slot(part, deciding);
        if (slot == null) {
            return List.of();
        }
        Set<String> seen = named(slot).keySet();
        if (announced.slot(slot.key()) == null) {
            return seen.stream()
                    .filter(name -> !name.isEmpty() && scaled(slot, total(slot, name)) != null)
                    .toList();
        }
        if (wiring.discovered() && seen.isEmpty() && !(part instanceof Part.WorkloadPart)) {
            return List.of();
        }
        if (part.name().isPlain()) {
            return List.of(part.name().text().strip());
        }
        if (seen.isEmpty()) {
            note(slot, part.name().text());
        } else if (!wiring.discovered() && seen.size() == 1 && seen.contains("")) {
            missing.add(new Window.Missing(
                    part.name().text(),
                    "the series of " + selectors(slot) + " have no label "
                            + String.join(" or ", part.name().labels())));
            return List.of();
        }
        return seen.stream()
                .filter(name -> !wiring.discovered() || isSized(part, name))
                .map(name -> name.isEmpty() ? unnamed(part) : name)
                .distinct()
                .toList();
    }

    /** Virtual links have no speed and some executors no threads, and nobody asked for them to be modelled. */
    private boolean isSized(Part part, String name) {
        Wiring.Slot size = slot(part, Measure.BANDWIDTH, Measure.SERVERS);
        if (size == null || size.signal().isConstant()) {
            return true;
        }
        Tally tally = total(size, name);
        return !tally.isAbsent() && (tally.presence() == 0 || tally.sum() > 0);
    }

    /** The value of the first of some measures that a part has, or null if it has none or that gave nothing. */
    @Nullable
    Double value(Part part, String name, Measure... measures) {
        Wiring.Slot slot = slot(part, measures);
        if (slot == null || slot.signal().isConstant()) {
            return slot == null ? null : slot.signal().scale();
        }
        Tally tally = total(slot, name);
        Double value = scaled(slot, tally);
        if (value == null) {
            note(slot, name);
        }
        return value;
    }

    /** The value of a measure that a window can do without, so that a gap in it is not worth a note. */
    @Nullable
    Double optionalValue(Part part, String name, Measure measure) {
        Wiring.Slot slot = slot(part, measure);
        return slot == null || slot.signal().isConstant() || hints.containsKey(slot.key())
                ? value(part, name, measure)
                : scaled(slot, total(slot, name));
    }

    /** The mean number of series behind a measure. */
    double seriesCount(Part part, String name, Measure measure) {
        Wiring.Slot slot = slot(part, measure);
        return slot == null ? 0 : total(slot, name).presence();
    }

    /** A measure's values by workload or caller. */
    Map<String, Optional<Double>> split(Part part, String name, Measure measure) {
        Wiring.Slot slot = slot(part, measure);
        Map<String, Optional<Double>> values = new TreeMap<>();
        if (slot != null) {
            cells(slot, name)
                    .forEach((cell, tally) -> values.put(
                            cell.split().isEmpty() ? Roster.OTHER : cell.split(),
                            Optional.ofNullable(scaled(slot, tally))));
            if (named(slot).isEmpty()) {
                note(slot, name);
            }
        }
        return values;
    }

    /** The mean number of replicas that reported their use. One whose container restarted counts once. */
    double replicaCount(Part part, String name) {
        Wiring.Slot slot = slot(part, Measure.BUSY, Measure.IN_USE);
        return slot == null
                ? 0
                : cells(slot, name).values().stream()
                        .mapToDouble(tally -> Math.min(1, tally.presence()))
                        .sum();
    }

    /** A measure's values by replica or by node, for those that reported throughout the window. */
    Map<String, Double> byReplica(Part part, String name, Measure... measures) {
        Wiring.Slot slot = slot(part, measures);
        Map<String, Double> values = new TreeMap<>();
        if (slot != null) {
            cells(slot, name).forEach((cell, tally) -> {
                Double value = scaled(slot, tally);
                if (value != null && !cell.split().isEmpty()) {
                    values.put(cell.split(), value);
                }
            });
        }
        return values;
    }

    /** Only the bounds that all series have can be added up. The signal's scale turns them into seconds. */
    List<WorkloadReading.Bucket> buckets(Part part, String name) {
        Wiring.Slot slot = slot(part, Measure.BUCKETS);
        if (slot == null) {
            return List.of();
        }
        TreeMap<Double, Tally> bounds = new TreeMap<>();
        cells(slot, name).forEach((cell, tally) -> bounds.put(cell.bound(), tally));
        Tally all = bounds.get(Double.POSITIVE_INFINITY);
        if (named(slot).isEmpty()) {
            note(slot, name);
        } else if (all == null && !bounds.isEmpty()) {
            missing.add(new Window.Missing(name, "buckets " + selectors(slot) + " has no series with le=\"+Inf\""));
        }
        if (all == null || all.sum() <= 0) {
            return List.of();
        }
        List<WorkloadReading.Bucket> buckets = new ArrayList<>();
        double share = 0;
        for (Map.Entry<Double, Tally> bucket :
                bounds.subMap(0.0, false, Double.POSITIVE_INFINITY, false).entrySet()) {
            if (Math.abs(bucket.getValue().presence() - all.presence()) < 1 - Track.ENOUGH) {
                share = Math.min(1, Math.max(share, bucket.getValue().sum() / all.sum()));
                buckets.add(new WorkloadReading.Bucket(
                        bucket.getKey() * slot.signal().scale(), share));
            }
        }
        return buckets;
    }

    private Tally total(Wiring.Slot slot, String name) {
        Tally total = new Tally();
        cells(slot, name).values().forEach(total::plus);
        return total;
    }

    /** A route that appears in mid-window had no requests before, so long as others of its signal were reporting. */
    private @Nullable Double scaled(Wiring.Slot slot, Tally tally) {
        boolean shared = slot.measure().isSplit()
                || (slot.part() instanceof Part.WorkloadPart && slot.measure().isCounter());
        Double value = tally.value(
                slot.signal().combine(), shared ? presence.getOrDefault(slot.key(), 0.0) : tally.presence());
        Double divisor = slot.signal().over().isEmpty()
                ? Double.valueOf(1)
                : divisors.getOrDefault(slot.key(), new Tally()).value(Signal.Combine.MEAN, 1);
        if (value == null || divisor == null) {
            return null;
        }
        double scaled = value * slot.signal().scale() / divisor;
        return Double.isFinite(scaled) ? scaled : null;
    }

    /** Where several steps count each request, only the cells of the step that counted the most. */
    private Map<Cell, Tally> cells(Wiring.Slot slot, String name) {
        Map<Cell, Tally> all = cellsOfAllSteps(slot, name);
        Wiring.Slot counts = slot.part().splitBy().text().isEmpty()
                ? null
                : slot(slot.part(), Measure.COMPLETIONS, Measure.THROUGHPUT);
        if (counts == null) {
            return all;
        }
        String busiest = cellsOfAllSteps(counts, name).entrySet().stream()
                .max(Comparator.<Map.Entry<Cell, Tally>>comparingDouble(
                                step -> step.getValue().sum())
                        .thenComparing(step -> step.getKey().split()))
                .map(step -> step.getKey().split())
                .orElse("");
        Map<Cell, Tally> chosen = new LinkedHashMap<>(all);
        chosen.keySet().removeIf(cell -> !cell.split().equals(busiest));
        return chosen;
    }

    /** Series that lack the labels of the name, such as one limit for all pods or logical I/Os, apply to every name. */
    private Map<Cell, Tally> cellsOfAllSteps(Wiring.Slot slot, String name) {
        Map<String, Map<Cell, Tally>> named = named(slot);
        Map<Cell, Tally> unnamed = named.getOrDefault("", Map.of());
        if (!unnamed.isEmpty() && name.equals(unnamed(slot.part()))) {
            Map<Cell, Tally> both = new LinkedHashMap<>(unnamed);
            both.putAll(named.getOrDefault(name, Map.of()));
            return both;
        }
        return named.getOrDefault(
                name, slot.measure().isCounter() && !slot.measure().isUsage() ? Map.of() : unnamed);
    }

    /** What a part is called for the series that lack the labels of its name. */
    private static String unnamed(Part part) {
        return part instanceof Part.WorkloadPart ? Roster.OTHER : part.name().expand(label -> Roster.OTHER);
    }

    private Map<String, Map<Cell, Tally>> named(Wiring.Slot slot) {
        return bySignalAndName.getOrDefault(slot.key(), Map.of());
    }

    private void note(Wiring.Slot slot, String name) {
        String hint = named(slot).isEmpty() ? hints.get(slot.key()) : null;
        String cause = total(slot, name).hasRefused()
                ? " has series beyond the limit; narrow it, or set shards"
                : " has too few samples";
        missing.add(new Window.Missing(
                name,
                hint != null ? matchedNothing(slot, hint) : slot.measure().key() + " " + selectors(slot) + cause));
    }

    private Wiring.@Nullable Slot slot(Part part, Measure... measures) {
        for (Measure measure : measures) {
            if (part.signals().containsKey(measure)) {
                return wiring.slot(part, measure);
            }
        }
        return null;
    }
}
