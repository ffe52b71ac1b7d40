package dev.headroom.ingest.window.filter;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import dev.headroom.ingest.window.batch.BatchHeader;
import dev.headroom.ingest.window.batch.SampleBatch;
import dev.headroom.ingest.window.batch.SignalSeries;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.batch.TallyKey;
import dev.headroom.queueing.document.QuantityParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** One system as the series filter sees it. Thread-safe. */
final class DestinationSystem {
    private static final int TICKS_PER_WINDOW = 4;

    private final SystemSignals systemSignals;
    private final int shards;
    private final List<SeriesRoute> tickRoutes = new ArrayList<>();
    private final Set<Long> unmatched = ConcurrentHashMap.newKeySet();
    private final AtomicLong lastTick = new AtomicLong(Long.MIN_VALUE);

    private final HeartbeatSchedule heartbeats = new HeartbeatSchedule();
    private volatile SampleBatch.Size lastBatchSize = SampleBatch.Size.NONE;

    DestinationSystem(SystemSignals systemSignals) {
        this.systemSignals = systemSignals;
        shards = systemSignals.config().shards();
        systemSignals.boundSignals().stream()
                .filter(boundSignal -> !boundSignal.signal().isConstant())
                .forEach(boundSignal -> unmatched.add(boundSignal.key()));
    }

    SystemSignals systemSignals() {
        return systemSignals;
    }

    int shards() {
        return shards;
    }

    /** The next batch is likely to be as large. */
    SampleBatch.Size lastBatchSize() {
        return lastBatchSize;
    }

    void packed(SampleBatch batch) {
        lastBatchSize = batch.size();
        heartbeats.samplesCame();
    }

    HeartbeatSchedule heartbeats() {
        return heartbeats;
    }

    SeriesRoute route(SystemSignals.BoundSignal boundSignal, Selector selector, boolean divisor, Series series) {
        unmatched.remove(boundSignal.key());
        List<String> ignored = new ArrayList<>(systemSignals.config().replicaLabels());

        long id = StableHash.mix(
                StableHash.mix(DuplicateSeries.identity(series, ignored), series.name()),
                boundSignal.key() + (divisor ? 1 : 0));
        ignored.add("le");
        long family = DuplicateSeries.identity(series, ignored);
        TallyKey tallyKey = new TallyKey(
                boundSignal.key(),
                boundSignal.part().name().expand(series::label),
                boundSignal.part().splitBy(boundSignal.measure()).expand(series::label),
                boundSignal.measure() == SignalRole.BUCKETS ? bound(series.label("le")) : 0,
                divisor ? TallyKey.Role.DIVISOR : role(boundSignal, selector, series));
        return SeriesRoute.of(this, Math.floorMod(family, shards()), new SignalSeries(id, family, tallyKey));
    }

    private static TallyKey.Role role(SystemSignals.BoundSignal boundSignal, Selector selector, Series series) {
        if (DuplicateSeries.isDuplicate(series, selector)) {
            return TallyKey.Role.DUPLICATE;
        }
        return !(boundSignal.part() instanceof ConfigPart.ServicePart) && FailedRequests.counted(series, selector)
                ? TallyKey.Role.FAILED
                : TallyKey.Role.VALUE;
    }

    private static double bound(String text) {
        return QuantityParser.number(text)
                .orElse(text.matches("(?i)\\+?inf(inity)?") ? Double.POSITIVE_INFINITY : Double.NaN);
    }

    /** The routes that tell every shard the time, when a sample has moved it on; otherwise none. */
    List<SeriesRoute> clockTicks(long millis) {
        long beat = millis * TICKS_PER_WINDOW / systemSignals.windowMillis();
        long last = lastTick.get();
        boolean straggler = beat <= last && beat > last - 2 * TICKS_PER_WINDOW;
        return straggler || !lastTick.compareAndSet(last, beat) ? List.of() : tickRoutes();
    }

    private synchronized List<SeriesRoute> tickRoutes() {
        for (int shard = tickRoutes.size(); shard < shards(); shard++) {
            tickRoutes.add(SeriesRoute.of(this, shard, SignalSeries.CLOCK_TICK));
        }
        return tickRoutes;
    }

    BatchHeader header(BatchHeader.Kind kind, int shard, SeriesExamples seriesExamples) {
        return BatchHeader.of(kind, shard, systemSignals, hints(seriesExamples));
    }

    Map<Long, String> hints(SeriesExamples seriesExamples) {
        if (unmatched.isEmpty()) {
            return Map.of();
        }
        Map<Long, String> hints = new LinkedHashMap<>();
        for (SystemSignals.BoundSignal boundSignal : systemSignals.boundSignals()) {
            if (unmatched.contains(boundSignal.key())) {
                hints.put(
                        boundSignal.key(),
                        seriesExamples.nearest(boundSignal.signal().series().get(0)));
            }
        }
        return hints;
    }
}
