package dev.headroom.ingest.window.closing;

import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.DataPoint;
import dev.headroom.ingest.window.batch.SignalSeries;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;

/**
 * Samples stamped far ahead of their system's time. They are either wrong, or the first after a gap. They are believed
 * once one series has three different such times while the system's time has stood still.
 */
public final class FutureSampleQuarantine {
    private static final int WITNESSES = 3;
    private static final int MAX_HELD = 4 * IngestLimits.SERIES_PER_SHARD;

    public record Held(SignalSeries signalSeries, DataPoint point) {}

    private final List<Held> held = new ArrayList<>();
    private final Map<Long, TreeSet<Long>> streaks = new HashMap<>();

    /** How many of those held came before the system's time last moved. */
    private int doubted;

    boolean isFull() {
        return held.size() >= MAX_HELD;
    }

    /** Holds a sample, and returns its series' spacing if time should now jump, or else 0. */
    long hold(SignalSeries signalSeries, DataPoint point) {
        held.add(new Held(signalSeries, point));
        TreeSet<Long> times = streaks.computeIfAbsent(signalSeries.id(), id -> new TreeSet<>());
        times.add(point.time());
        return times.size() < WITNESSES ? 0 : spacing(times);
    }

    /** The spacing of a series with two times held, which is all the proof there will be once input ends; or 0. */
    long lastSpacing() {
        return streaks.values().stream()
                .filter(times -> times.size() > 1)
                .mapToLong(times -> times.last() - times.first())
                .min()
                .orElse(0);
    }

    private static long spacing(NavigableSet<Long> times) {
        long middle = Objects.requireNonNull(times.higher(times.first()));
        long shorter = Math.min(middle - times.first(), times.last() - middle);
        long longer = Math.max(middle - times.first(), times.last() - middle);
        return longer > 1.5 * shorter && shorter >= 1000 ? shorter : longer;
    }

    void timeMoved() {
        if (doubted < held.size()) {
            streaks.clear();
            doubted = held.size();
        }
    }

    /** Discards the samples that time has moved on without, and counts them. */
    int discardUnconfirmed() {
        int count = doubted;
        held.subList(0, count).clear();
        doubted = 0;
        return count;
    }

    /** Gives up all that is held, in order of time. */
    List<Held> release() {
        List<Held> released = held.stream()
                .sorted(Comparator.comparingLong(one -> one.point().time()))
                .toList();
        held.clear();
        streaks.clear();
        doubted = 0;
        return released;
    }

    void write(BinaryWriter out) {
        out.number(doubted).each(held, (one, to) -> {
            one.signalSeries().write(to);
            one.point().write(to);
        });
    }

    void read(BinaryReader in) {
        int before = in.below(Integer.MAX_VALUE);
        in.repeat(() -> {
            hold(SignalSeries.read(in), DataPoint.read(in));
            if (held.size() == before) {
                timeMoved();
            }
        });
    }
}
