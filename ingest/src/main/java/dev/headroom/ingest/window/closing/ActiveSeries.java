package dev.headroom.ingest.window.closing;

import com.carrotsearch.hppc.LongObjectHashMap;
import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.SignalSeries;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.series.SeriesBuffer;
import dev.headroom.ingest.window.series.SeriesTally;
import dev.headroom.ingest.window.series.SignalActivity;
import dev.headroom.ingest.window.series.WindowTiming;
import java.util.ArrayList;
import java.util.Arrays;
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

/** The buffers of one shard, within the limits, and the tallies that they make of a window. */
public final class ActiveSeries {
    /** The workload that takes in those beyond the limit. */
    public static final String OTHER = "other";

    private static final Comparator<SeriesBuffer> BY_ID =
            Comparator.comparingLong(buffer -> buffer.signalSeries().id());

    private final LongObjectHashMap<SeriesBuffer> byId = new LongObjectHashMap<>();
    private final List<SeriesBuffer> buffers = new ArrayList<>();
    private final Map<Long, SignalActivity> activities = new TreeMap<>();
    private final Map<String, Set<String>> names = new HashMap<>();
    private int lastHoldingUp;
    private @Nullable SeriesBuffer lastFound;
    /** Null from a change of the buffers until the next window closes. */
    private @Nullable TallyLayout layout;

    /**
     * Where each buffer's share of a window goes, which saves looking that up for every window.
     *
     * @param keyOf by buffer, its place among the keys
     * @param activities by key
     */
    private record TallyLayout(int[] keyOf, List<TallyKey> keys, List<SignalActivity> activities) {}

    @Nullable
    SignalSeries signalSeries(long id) {
        SeriesBuffer buffer = find(id);
        return buffer == null ? null : buffer.signalSeries();
    }

    /** Series mostly come round in the same order, so the one that followed last time is tried first. */
    private @Nullable SeriesBuffer find(long id) {
        SeriesBuffer found = lastFound == null ? null : lastFound.follower();
        if (found == null || found.id() != id) {
            found = byId.get(id);
            if (lastFound != null) {
                lastFound.followedBy(found);
            }
        }
        lastFound = found;
        return found;
    }

    /** The series' buffer, which is made if need be; null beyond the limits. */
    @Nullable
    SeriesBuffer buffer(SignalSeries signalSeries, SystemSignals systemSignals) {
        SeriesBuffer buffer = find(signalSeries.id());
        return buffer == null ? newBuffer(signalSeries, systemSignals) : buffer;
    }

    private @Nullable SeriesBuffer newBuffer(SignalSeries signalSeries, SystemSignals systemSignals) {
        SystemSignals.BoundSignal boundSignal =
                systemSignals.boundSignal(signalSeries.tallyKey().signal());
        if (boundSignal == null || buffers.size() >= IngestLimits.SERIES_PER_SHARD) {
            return null;
        }
        TallyKey tallyKey = signalSeries.tallyKey();
        Set<String> taken = names(boundSignal);
        if (taken.size() >= IngestLimits.NAMES_PER_SECTION && !taken.contains(tallyKey.name())) {
            if (!(boundSignal.part() instanceof ConfigPart.WorkloadPart)) {
                return null;
            }
            tallyKey = tallyKey.named(OTHER);
        }
        taken.add(tallyKey.name());
        return add(new SeriesBuffer(
                new SignalSeries(signalSeries.id(), signalSeries.family(), tallyKey), boundSignal.isRate(tallyKey)));
    }

    /** Notes a sample that was beyond a limit: the sum of its signal is then not the whole. */
    void refused(SignalSeries signalSeries, long time) {
        SignalActivity memory = activity(signalSeries.tallyKey());
        memory.refusedAt = Math.max(memory.refusedAt, time);
    }

    private Set<String> names(SystemSignals.BoundSignal boundSignal) {
        return names.computeIfAbsent(boundSignal.part().section(), section -> new HashSet<>());
    }

    private SeriesBuffer add(SeriesBuffer buffer) {
        byId.put(buffer.signalSeries().id(), buffer);
        buffers.add(buffer);
        layout = null;
        return buffer;
    }

    Set<Long> signalsWithSeries() {
        return buffers.stream()
                .map(buffer -> buffer.signalSeries().tallyKey().signal())
                .collect(Collectors.toSet());
    }

    /** Drops the buffers that are unwanted or that the config has no signal for. */
    void prune(SystemSignals systemSignals, Predicate<SeriesBuffer> unwanted) {
        buffers.removeIf(unwanted.or(buffer ->
                systemSignals.boundSignal(buffer.signalSeries().tallyKey().signal()) == null));
        activities.keySet().removeIf(signal -> systemSignals.boundSignal(signal) == null);
        byId.clear();
        layout = null;
        lastFound = null;
        names.clear();
        for (SeriesBuffer buffer : buffers) {
            buffer.followedBy(null);
            byId.put(buffer.signalSeries().id(), buffer);
            TallyKey tallyKey = buffer.signalSeries().tallyKey();
            names(Objects.requireNonNull(systemSignals.boundSignal(tallyKey.signal())))
                    .add(tallyKey.name());
        }
    }

    /** The search starts at the buffer that held the window up last time, as it most likely still does. */
    boolean holdsUp(long end, long now, WindowTiming timing) {
        for (int i = 0; i < buffers.size(); i++) {
            int at = (lastHoldingUp + i) % buffers.size();
            if (buffers.get(at).holdsUp(end, now, timing)) {
                lastHoldingUp = at;
                return true;
            }
        }
        return false;
    }

    long medianSpacing(long fallback) {
        long[] spacings = new long[buffers.size()];
        int known = 0;
        for (SeriesBuffer buffer : buffers) {
            if (buffer.sampleSpacing().isKnown()) {
                spacings[known++] = buffer.sampleSpacing().millis(fallback);
            }
        }
        Arrays.sort(spacings, 0, known);
        return known == 0 ? fallback : spacings[known / 2];
    }

    /** Buffers are summed in the order of their ids, so that the order of arrival cannot show in the last digit. */
    private TallyLayout layOut() {
        buffers.sort(BY_ID);
        Map<TallyKey, Integer> places = new LinkedHashMap<>();
        int[] keyOf = buffers.stream()
                .mapToInt(buffer -> places.computeIfAbsent(buffer.signalSeries().tallyKey(), key -> places.size()))
                .toArray();
        return new TallyLayout(
                keyOf,
                List.copyOf(places.keySet()),
                places.keySet().stream().map(this::activity).toList());
    }

    private SeriesTally[] tally(long start, long end, WindowTiming timing, TallyLayout places) {
        for (int i = 0; i < buffers.size(); i++) {
            buffers.get(i).advance(start, end, timing, places.activities().get(places.keyOf()[i]));
        }
        SeriesTally[] tallies = new SeriesTally[places.keys().size()];
        for (int key = 0; key < tallies.length; key++) {
            tallies[key] = new SeriesTally();
        }
        for (int i = 0; i < buffers.size(); i++) {
            int key = places.keyOf()[i];
            buffers.get(i).tally(start, end, timing, places.activities().get(key), tallies[key]);
        }
        return tallies;
    }

    Map<TallyKey, SeriesTally> close(long start, long end, WindowTiming timing, SystemSignals systemSignals) {
        TallyLayout places = layout == null ? layOut() : layout;
        layout = places;
        SeriesTally[] tallies = tally(start, end, timing, places);
        activities.values().forEach(memory -> memory.total = Double.NaN);
        Map<TallyKey, SeriesTally> tallyKeys = new LinkedHashMap<>(2 * tallies.length);
        for (int key = 0; key < tallies.length; key++) {
            SignalActivity memory = places.activities().get(key);
            if (memory.refusedAt > start) {
                tallies[key].addRefused();
            }
            if (tallies[key].presence() > 0) {
                memory.total = (Double.isNaN(memory.total) ? 0 : memory.total) + tallies[key].sum();
            }
            tallyKeys.put(places.keys().get(key), tallies[key]);
        }
        for (SeriesBuffer buffer : buffers) {
            if (buffer.falls() > 0) {
                tallyKeys
                        .computeIfAbsent(buffer.signalSeries().tallyKey().falls(), unused -> new SeriesTally())
                        .add(buffer.falls(), 1);
            }
        }
        ResponseTimeWeighting.apply(buffers, systemSignals, start, end, tallyKeys);
        boolean anyForgotten = false;
        for (SeriesBuffer buffer : buffers) {
            buffer.forgetUntil(end);
            anyForgotten |= buffer.isForgotten(end, timing);
        }
        if (anyForgotten) {
            prune(systemSignals, buffer -> buffer.isForgotten(end, timing));
        }
        return tallyKeys;
    }

    /** For when no more windows are about to close. */
    void trim() {
        buffers.forEach(buffer -> buffer.spans().trim());
    }

    /** The readings that the last window passed over, because their counter had been higher. */
    int dips() {
        int dips = 0;
        for (SeriesBuffer buffer : buffers) {
            dips += buffer.dips();
        }
        return dips;
    }

    private SignalActivity activity(TallyKey tallyKey) {
        return activities.computeIfAbsent(tallyKey.signal(), signal -> new SignalActivity());
    }

    void write(BinaryWriter out) {
        out.each(buffers, SeriesBuffer::write);
        out.each(
                activities.entrySet(),
                (memory, to) -> to.fixed(memory.getKey())
                        .real(memory.getValue().total)
                        .number(memory.getValue().churnedAt)
                        .number(memory.getValue().refusedAt));
    }

    void read(BinaryReader in, SystemSignals systemSignals) {
        in.repeat(() -> add(SeriesBuffer.read(in)));
        in.repeat(() -> {
            SignalActivity memory = new SignalActivity();
            activities.put(in.fixed(), memory);
            memory.total = in.real();
            memory.churnedAt = in.number();
            memory.refusedAt = in.number();
        });
        prune(systemSignals, buffer -> false);
    }
}
