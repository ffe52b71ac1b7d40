package dev.headroom.ingest.window.closing;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.SignalSeries;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.ingest.window.series.SampleSpacing;
import dev.headroom.ingest.window.series.SeriesBuffer;
import dev.headroom.ingest.window.series.SeriesTally;
import dev.headroom.ingest.window.series.SignalActivity;
import dev.headroom.ingest.window.series.WindowTiming;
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

/** The buffers of one shard, within the limits, and the tallies that they make of a window. */
public final class ActiveSeries {
    /** The workload that takes in those beyond the limit. */
    public static final String OTHER = "other";

    private static final Comparator<SeriesBuffer> BY_ID =
            Comparator.comparingLong(buffer -> buffer.signalSeries().id());

    private final Map<Long, SeriesBuffer> byId = new HashMap<>();
    private final List<SeriesBuffer> buffers = new ArrayList<>();
    private final Map<Long, SignalActivity> activities = new TreeMap<>();
    private final Map<String, Set<String>> names = new HashMap<>();
    private int lastHoldingUp;

    @Nullable
    SignalSeries signalSeries(long id) {
        SeriesBuffer buffer = byId.get(id);
        return buffer == null ? null : buffer.signalSeries();
    }

    /** The series' buffer, which is made if need be; null beyond the limits. */
    @Nullable
    SeriesBuffer buffer(SignalSeries signalSeries, SystemSignals systemSignals) {
        SeriesBuffer buffer = byId.get(signalSeries.id());
        SystemSignals.BoundSignal boundSignal = buffer == null
                ? systemSignals.boundSignal(signalSeries.tallyKey().signal())
                : null;
        if (boundSignal == null || buffers.size() >= IngestLimits.SERIES_PER_SHARD) {
            return buffer;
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
        names.clear();
        for (SeriesBuffer buffer : buffers) {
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
        long[] cadences = buffers.stream()
                .map(SeriesBuffer::sampleSpacing)
                .filter(SampleSpacing::isKnown)
                .mapToLong(sampleSpacing -> sampleSpacing.millis(fallback))
                .sorted()
                .toArray();
        return cadences.length == 0 ? fallback : cadences[cadences.length / 2];
    }

    /** Buffers are summed in the order of their ids, so that the order of arrival cannot show in the last digit. */
    Map<TallyKey, SeriesTally> close(long start, long end, WindowTiming timing, SystemSignals systemSignals) {
        buffers.sort(BY_ID);
        buffers.forEach(buffer -> buffer.advance(
                start, end, timing, activity(buffer.signalSeries().tallyKey())));
        Map<TallyKey, SeriesTally> tallyKeys = new LinkedHashMap<>();
        for (SeriesBuffer buffer : buffers) {
            TallyKey tallyKey = buffer.signalSeries().tallyKey();
            buffer.tally(
                    start,
                    end,
                    timing,
                    activity(tallyKey),
                    tallyKeys.computeIfAbsent(tallyKey, unused -> new SeriesTally()));
        }
        for (SeriesBuffer buffer : buffers) {
            if (buffer.falls() > 0) {
                tallyKeys
                        .computeIfAbsent(buffer.signalSeries().tallyKey().falls(), unused -> new SeriesTally())
                        .add(buffer.falls(), 1);
            }
        }
        ResponseTimeWeighting.apply(buffers, systemSignals, start, end, tallyKeys);
        activities.values().forEach(memory -> memory.total = Double.NaN);
        tallyKeys.forEach((tallyKey, tally) -> {
            SignalActivity memory = activity(tallyKey);
            if (memory.refusedAt > start) {
                tally.addRefused();
            }
            if (tally.presence() > 0 && tallyKey.role() != TallyKey.Role.FALLS) {
                memory.total = (Double.isNaN(memory.total) ? 0 : memory.total) + tally.sum();
            }
        });
        Predicate<SeriesBuffer> forgotten = buffer -> buffer.isForgotten(end, timing);
        if (buffers.stream().anyMatch(forgotten)) {
            prune(systemSignals, forgotten);
        }
        return tallyKeys;
    }

    /** The readings that the last window passed over, because their counter had been higher. */
    int dips() {
        return buffers.stream().mapToInt(SeriesBuffer::dips).sum();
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
