package dev.headroom.ingest.window.filter;

import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.ConfigSource;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Rejections;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleGroup;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.window.batch.BatchHeader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.KeyedBatch;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.batch.SystemSignals;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where all samples come in. It drops the series that no signal selects and packs the rest into batches, each of which
 * carries its system's config. Thread-safe.
 */
public final class SeriesFilter {
    /** How far ahead of the clock a live sample may be stamped. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(10);

    private static final int MAX_REJECTIONS = 10;

    /** The batches for a group of samples, how many of the samples were selected, how many were refused for their time, and the first of those. */
    public record Admitted(List<KeyedBatch> packed, int selected, int refused, List<Rejection> rejections) {
        /** Writes the batches as records. */
        public List<SamplesRecord> batches() {
            return packed.stream().map(KeyedBatch::toRecord).toList();
        }
    }

    private final @Nullable ConfigSource discovery;
    private final SeriesExamples seriesExamples = new SeriesExamples();
    private final AtomicLong newestSinceHeartbeat = new AtomicLong();
    private volatile SeriesRouter router;
    private volatile long newest;
    private boolean readingHistory;

    private SeriesFilter(Config config, @Nullable ConfigSource discovery) {
        this.discovery = discovery;
        this.router = new SeriesRouter(config, discovery != null, null);
    }

    public static SeriesFilter of(Config config) {
        return new SeriesFilter(config, null);
    }

    public static SeriesFilter discovering(ConfigSource discovery) {
        return new SeriesFilter(discovery.config(), discovery);
    }

    /** Admits recorded samples. */
    public Admitted admit(List<Sample> samples) {
        return admit(SampleGroup.of(samples), IngestLimits.LATEST_MILLIS);
    }

    /** Admits live samples, refusing those stamped well after {@code now}. */
    public Admitted admit(List<Sample> samples, Instant now) {
        return admit(SampleGroup.of(samples), now.plus(CLOCK_SKEW).toEpochMilli());
    }

    private Admitted admit(SampleGroup samples, long latest) {
        SeriesRoute[][] routes = learn(samples.series()).routes(samples.series(), seriesExamples::add);
        BatchPacker packer = new BatchPacker(seriesExamples, routes);
        List<Rejection> rejections = new ArrayList<>();
        int selected = 0;
        int refused = 0;
        long newestHere = 0;
        for (int i = 0; i < samples.size(); i++) {
            int series = samples.seriesNumber(i);
            long millis = samples.millis(i);
            double value = samples.value(i);
            // One time that cannot be right would make its whole batch unreadable, so it is refused whatever its value.
            boolean plausible = IngestLimits.isPlausibleTime(millis);
            if (plausible && !Double.isFinite(value) && !Sample.isStale(value)) {
                packer.addInvalid(series, millis);
            } else if (plausible && millis <= latest) {
                newestHere = Math.max(newestHere, millis);
                selected += packer.add(series, millis, value, samples.deltaMillis(i)) ? 1 : 0;
            } else if (routes[series].length > 0 && refused++ < MAX_REJECTIONS) {
                rejections.add(mistimed(samples.get(i)));
            }
        }
        if (newestHere > 0) {
            newest = newestHere;
            newestSinceHeartbeat.accumulateAndGet(newestHere, Math::max);
        }
        return new Admitted(packer.finish(), selected, refused, rejections);
    }

    private static Rejection mistimed(Sample sample) {
        String reason = "its time, " + Instant.ofEpochMilli(sample.millis())
                + ", cannot be right; check the sender's clock and unit of time";
        return Rejections.of("a sample", reason, sample.series() + " " + sample.value() + " " + sample.millis());
    }

    private SeriesRouter learn(List<Series> all) {
        if (discovery == null) {
            return router;
        }
        SeriesRouter current = router;
        boolean changed = false;
        Set<Long> shown = new HashSet<>();
        for (Series series : all) {
            changed |= !current.knows(series) && shown.add(series.id()) && discovery.learn(series);
        }
        synchronized (this) {
            Config config = changed ? discovery.config() : router.config();
            if (changed && !config.equals(router.config())) {
                router = new SeriesRouter(config, true, router);
            }
            return router;
        }
    }

    /**
     * Batches that let windows close as gaps where a live source has gone silent. Ask every few seconds. There are none
     * while the sources are reading history, or for a system whose samples keep coming.
     */
    public synchronized List<SamplesRecord> heartbeat(Instant now) {
        long seen = newestSinceHeartbeat.getAndSet(0);
        if (seen > 0) {
            readingHistory = seen < now.minus(IngestLimits.LIVE_WITHIN).toEpochMilli();
        }
        return readingHistory
                ? List.of()
                : toAll(
                        BatchHeader.Kind.HEARTBEAT,
                        system -> system.heartbeats().due(now.toEpochMilli()));
    }

    /** Batches that close every window that is complete, for the end of a replay. */
    public List<SamplesRecord> endOfInput() {
        return toAll(BatchHeader.Kind.END, system -> List.of(newest));
    }

    private List<SamplesRecord> toAll(BatchHeader.Kind kind, Function<DestinationSystem, List<Long>> times) {
        List<SamplesRecord> batches = new ArrayList<>();
        for (DestinationSystem system : router.destinations()) {
            for (long millis : times.apply(system)) {
                for (int shard = 0; shard < system.shards(); shard++) {
                    BinaryWriter out =
                            system.header(kind, shard, seriesExamples).write(new BinaryWriter());
                    batches.add(new SamplesRecord(
                            system.systemSignals().key(shard),
                            out.number(millis).toBytes()));
                }
            }
        }
        return batches;
    }

    /** The systems configured, or discovered so far. */
    public List<String> systems() {
        return router.destinations().stream()
                .map(system -> system.systemSignals().system())
                .toList();
    }

    /** A line for each signal whose selectors have matched nothing yet, with the nearest series. */
    public List<String> unmatched() {
        List<String> lines = new ArrayList<>();
        for (DestinationSystem system : router.destinations()) {
            system.hints(seriesExamples).forEach((key, hint) -> {
                SystemSignals.BoundSignal boundSignal =
                        Objects.requireNonNull(system.systemSignals().boundSignal(key));
                lines.add(system.systemSignals().system() + ": "
                        + boundSignal.part().name().text() + " " + boundSignal.matchedNothing(hint));
            });
        }
        return lines;
    }
}
