package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Hash;
import dev.headroom.ingest.Series;
import dev.headroom.queueing.document.Quantities;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** One system as the door sees it. Thread-safe. */
final class Destination {
    private static final int PULSES_PER_WINDOW = 4;

    private final Wiring wiring;
    private final List<Route> pulses = new ArrayList<>();
    private final Set<Long> unmatched = ConcurrentHashMap.newKeySet();
    private final AtomicLong lastPulse = new AtomicLong(Long.MIN_VALUE);

    Destination(Wiring wiring) {
        this.wiring = wiring;
        wiring.slots().stream().filter(slot -> !slot.signal().isConstant()).forEach(slot -> unmatched.add(slot.key()));
    }

    Wiring wiring() {
        return wiring;
    }

    int shards() {
        return wiring.config().shards();
    }

    Route route(Wiring.Slot slot, Selector selector, boolean divisor, Series series) {
        unmatched.remove(slot.key());
        List<String> ignored = new ArrayList<>(wiring.config().replicaLabels());
        ignored.addAll(Echoes.lingeringLabels(series));
        long id = Hash.mix(Hash.mix(series.hashWithout(ignored), series.name()), slot.key() + (divisor ? 1 : 0));
        ignored.add("le");
        long family = series.hashWithout(ignored);
        Cell cell = new Cell(
                slot.key(),
                slot.part().name().expand(series::label),
                slot.part().splitBy(slot.measure()).expand(series::label),
                slot.measure() == Measure.BUCKETS ? bound(series.label("le")) : 0,
                divisor ? Cell.Role.DIVISOR : role(slot, selector, series));
        return Route.of(this, Math.floorMod(family, shards()), new Feed(id, family, cell));
    }

    private static Cell.Role role(Wiring.Slot slot, Selector selector, Series series) {
        if (Echoes.isEcho(series, selector)) {
            return Cell.Role.ECHO;
        }
        return !(slot.part() instanceof Part.ServicePart) && FailedRequests.counted(series, selector)
                ? Cell.Role.FAILED
                : Cell.Role.VALUE;
    }

    private static double bound(String text) {
        return Quantities.number(text)
                .orElse(text.matches("(?i)\\+?inf(inity)?") ? Double.POSITIVE_INFINITY : Double.NaN);
    }

    /** The routes that tell every shard the time, when a sample has moved it on; otherwise none. */
    List<Route> pulse(long millis) {
        long beat = millis * PULSES_PER_WINDOW / wiring.windowMillis();
        long last = lastPulse.get();
        boolean straggler = beat <= last && beat > last - 2 * PULSES_PER_WINDOW;
        return straggler || !lastPulse.compareAndSet(last, beat) ? List.of() : pulses();
    }

    private synchronized List<Route> pulses() {
        for (int shard = pulses.size(); shard < shards(); shard++) {
            pulses.add(Route.of(this, shard, Feed.PULSE));
        }
        return pulses;
    }

    Header header(Header.Kind kind, int shard, Catalog catalog) {
        return Header.of(kind, shard, wiring, hints(catalog));
    }

    Map<Long, String> hints(Catalog catalog) {
        if (unmatched.isEmpty()) {
            return Map.of();
        }
        Map<Long, String> hints = new LinkedHashMap<>();
        for (Wiring.Slot slot : wiring.slots()) {
            if (unmatched.contains(slot.key())) {
                hints.put(slot.key(), catalog.nearest(slot.signal().series().get(0)));
            }
        }
        return hints;
    }
}
