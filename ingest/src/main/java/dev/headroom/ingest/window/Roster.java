package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Part;
import dev.headroom.ingest.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tracks of one shard, within the limits, and the tallies that they make of a window. */
final class Roster {
    /** The workload that takes in those beyond the limit. */
    static final String OTHER = "other";

    private static final Comparator<Track> BY_ID =
            Comparator.comparingLong(track -> track.feed().id());

    private final Map<Long, Track> byId = new HashMap<>();
    private final List<Track> tracks = new ArrayList<>();
    private final Map<Long, SignalMemory> memories = new TreeMap<>();
    private final Map<String, Set<String>> names = new HashMap<>();
    private int lastHoldingUp;

    @Nullable
    Feed feed(long id) {
        Track track = byId.get(id);
        return track == null ? null : track.feed();
    }

    /** The feed's track, which is made if need be; null beyond the limits. */
    @Nullable
    Track track(Feed feed, Wiring wiring) {
        Track track = byId.get(feed.id());
        Wiring.Slot slot = track == null ? wiring.slot(feed.cell().signal()) : null;
        if (slot == null || tracks.size() >= Limits.SERIES_PER_SHARD) {
            return track;
        }
        Cell cell = feed.cell();
        Set<String> taken = names(slot);
        if (taken.size() >= Limits.NAMES_PER_SECTION && !taken.contains(cell.name())) {
            if (!(slot.part() instanceof Part.WorkloadPart)) {
                return null;
            }
            cell = cell.named(OTHER);
        }
        taken.add(cell.name());
        return add(new Track(new Feed(feed.id(), feed.family(), cell), slot.isRate(cell)));
    }

    /** Notes a sample that was beyond a limit: the sum of its signal is then not the whole. */
    void refused(Feed feed, long time) {
        SignalMemory memory = memory(feed.cell());
        memory.refusedAt = Math.max(memory.refusedAt, time);
    }

    private Set<String> names(Wiring.Slot slot) {
        return names.computeIfAbsent(slot.part().section(), section -> new HashSet<>());
    }

    private Track add(Track track) {
        byId.put(track.feed().id(), track);
        tracks.add(track);
        return track;
    }

    Set<Long> fedSignals() {
        return tracks.stream().map(track -> track.feed().cell().signal()).collect(Collectors.toSet());
    }

    /** Drops the tracks that are unwanted or that the wiring has no signal for. */
    void prune(Wiring wiring, Predicate<Track> unwanted) {
        tracks.removeIf(unwanted.or(track -> wiring.slot(track.feed().cell().signal()) == null));
        memories.keySet().removeIf(signal -> wiring.slot(signal) == null);
        byId.clear();
        names.clear();
        for (Track track : tracks) {
            byId.put(track.feed().id(), track);
            Cell cell = track.feed().cell();
            names(Objects.requireNonNull(wiring.slot(cell.signal()))).add(cell.name());
        }
    }

    /** The search starts at the track that held the window up last time, as it most likely still does. */
    boolean holdsUp(long end, long now, Pace pace) {
        for (int i = 0; i < tracks.size(); i++) {
            int at = (lastHoldingUp + i) % tracks.size();
            if (tracks.get(at).holdsUp(end, now, pace)) {
                lastHoldingUp = at;
                return true;
            }
        }
        return false;
    }

    long medianCadence(long fallback) {
        long[] cadences = tracks.stream()
                .map(Track::cadence)
                .filter(Cadence::isKnown)
                .mapToLong(cadence -> cadence.millis(fallback))
                .sorted()
                .toArray();
        return cadences.length == 0 ? fallback : cadences[cadences.length / 2];
    }

    /** Tracks are summed in the order of their ids, so that the order of arrival cannot show in the last digit. */
    Map<Cell, Tally> close(long start, long end, Pace pace, Wiring wiring) {
        tracks.sort(BY_ID);
        tracks.forEach(
                track -> track.advance(start, end, pace, memory(track.feed().cell())));
        Map<Cell, Tally> cells = new LinkedHashMap<>();
        for (Track track : tracks) {
            Cell cell = track.feed().cell();
            track.tally(start, end, pace, memory(cell), cells.computeIfAbsent(cell, unused -> new Tally()));
        }
        for (Track track : tracks) {
            if (track.falls() > 0) {
                cells.computeIfAbsent(track.feed().cell().falls(), unused -> new Tally())
                        .add(track.falls(), 1);
            }
        }
        ResponseWeights.apply(tracks, wiring, start, end, cells);
        memories.values().forEach(memory -> memory.total = Double.NaN);
        cells.forEach((cell, tally) -> {
            SignalMemory memory = memory(cell);
            if (memory.refusedAt > start) {
                tally.addRefused();
            }
            if (tally.presence() > 0 && cell.role() != Cell.Role.FALLS) {
                memory.total = (Double.isNaN(memory.total) ? 0 : memory.total) + tally.sum();
            }
        });
        Predicate<Track> forgotten = track -> track.isForgotten(end, pace);
        if (tracks.stream().anyMatch(forgotten)) {
            prune(wiring, forgotten);
        }
        return cells;
    }

    /** The readings that the last window passed over, because their counter had been higher. */
    int dips() {
        return tracks.stream().mapToInt(Track::dips).sum();
    }

    private SignalMemory memory(Cell cell) {
        return memories.computeIfAbsent(cell.signal(), signal -> new SignalMemory());
    }

    void write(WireWriter out) {
        out.each(tracks, Track::write);
        out.each(
                memories.entrySet(),
                (memory, to) -> to.fixed(memory.getKey())
                        .real(memory.getValue().total)
                        .number(memory.getValue().churnedAt)
                        .number(memory.getValue().refusedAt));
    }

    void read(WireReader in, Wiring wiring) {
        in.repeat(() -> add(Track.read(in)));
        in.repeat(() -> {
            SignalMemory memory = new SignalMemory();
            memories.put(in.fixed(), memory);
            memory.total = in.real();
            memory.churnedAt = in.number();
            memory.refusedAt = in.number();
        });
        prune(wiring, track -> false);
    }
}
