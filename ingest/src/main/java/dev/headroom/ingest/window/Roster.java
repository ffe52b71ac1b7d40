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
    private final Map<Long, Trend> trends = new TreeMap<>();
    private final Map<String, Set<String>> names = new HashMap<>();
    private int lastHoldingUp;

    @Nullable
    Feed feed(long id) {
        Track track = byId.get(id);
        return track == null ? null : track.feed();
    }

    /** The feed's track, which is made if need be; null beyond the limits. */
    @Nullable
    Track track(Feed feed, Plan plan) {
        Track track = byId.get(feed.id());
        Plan.Slot slot = track == null ? plan.slot(feed.cell().signal()) : null;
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
        Trend trend = trend(feed.cell());
        trend.refusedAt = Math.max(trend.refusedAt, time);
    }

    private Set<String> names(Plan.Slot slot) {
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

    /** Drops the tracks that are unwanted or that the plan has no signal for. */
    void prune(Plan plan, Predicate<Track> unwanted) {
        tracks.removeIf(unwanted.or(track -> plan.slot(track.feed().cell().signal()) == null));
        trends.keySet().removeIf(signal -> plan.slot(signal) == null);
        byId.clear();
        names.clear();
        for (Track track : tracks) {
            byId.put(track.feed().id(), track);
            Cell cell = track.feed().cell();
            names(Objects.requireNonNull(plan.slot(cell.signal()))).add(cell.name());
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
    Map<Cell, Tally> close(long start, long end, Pace pace, Plan plan) {
        tracks.sort(BY_ID);
        tracks.forEach(
                track -> track.advance(start, end, pace, trend(track.feed().cell())));
        Map<Cell, Tally> cells = new LinkedHashMap<>();
        for (Track track : tracks) {
            Cell cell = track.feed().cell();
            track.tally(start, end, pace, trend(cell), cells.computeIfAbsent(cell, unused -> new Tally()));
        }
        ResponseWeights.apply(tracks, plan, start, end, cells);
        trends.values().forEach(trend -> trend.total = Double.NaN);
        cells.forEach((cell, tally) -> {
            Trend trend = trend(cell);
            if (trend.refusedAt > start) {
                tally.addRefused();
            }
            if (tally.presence() > 0) {
                trend.total = (Double.isNaN(trend.total) ? 0 : trend.total) + tally.sum();
            }
        });
        Predicate<Track> forgotten = track -> track.isForgotten(end, pace);
        if (tracks.stream().anyMatch(forgotten)) {
            prune(plan, forgotten);
        }
        return cells;
    }

    private Trend trend(Cell cell) {
        return trends.computeIfAbsent(cell.signal(), signal -> new Trend());
    }

    void write(WireWriter out) {
        out.each(tracks, Track::write);
        out.each(
                trends.entrySet(),
                (trend, to) -> to.fixed(trend.getKey())
                        .real(trend.getValue().total)
                        .number(trend.getValue().churnedAt)
                        .number(trend.getValue().refusedAt));
    }

    void read(WireReader in, Plan plan) {
        in.repeat(() -> add(Track.read(in)));
        in.repeat(() -> {
            Trend trend = new Trend();
            trends.put(in.fixed(), trend);
            trend.total = in.real();
            trend.churnedAt = in.number();
            trend.refusedAt = in.number();
        });
        prune(plan, track -> false);
    }
}
