package dev.headroom.ingest.window;

import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.ConfigSource;
import dev.headroom.ingest.Rejections;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where all samples come in. It drops the series that no signal selects and packs the rest into batches, each of which
 * carries its system's config. Thread-safe.
 */
public final class Door {
    private static final long YEAR_2200 = 7_258_118_400_000L;

    /** How far ahead of the clock a live sample may be stamped. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(10);

    /** Sources whose newest sample is older than this are reading history. */
    static final Duration HISTORY = Duration.ofMinutes(10);

    private static final int MAX_REJECTIONS = 10;

    /** The batches for a group of samples, how many of the samples were selected, how many were refused for their time, and the first of those. */
    public record Admitted(List<Batch> batches, int selected, int refused, List<Rejection> rejections) {}

    private final @Nullable ConfigSource discovery;
    private final Catalog catalog = new Catalog();
    private final AtomicLong newestSinceHeartbeat = new AtomicLong();
    private volatile Router router;
    private volatile long newest;
    private boolean readingHistory;

    private Door(Config config, @Nullable ConfigSource discovery) {
        this.discovery = discovery;
        this.router = new Router(config, discovery != null, null);
    }

    public static Door of(Config config) {
        return new Door(config, null);
    }

    public static Door discovering(ConfigSource discovery) {
        return new Door(discovery.config(), discovery);
    }

    static boolean isPlausible(long millis) {
        return millis >= 0 && millis < YEAR_2200;
    }

    /** Admits recorded samples. */
    public Admitted admit(List<Sample> samples) {
        return admit(samples, YEAR_2200);
    }

    /** Admits live samples, refusing those stamped well after {@code now}. */
    public Admitted admit(List<Sample> samples, Instant now) {
        return admit(samples, now.plus(CLOCK_SKEW).toEpochMilli());
    }

    private Admitted admit(List<Sample> samples, long latest) {
        Router current = learn(samples);
        Packer packer = new Packer(catalog);
        List<Rejection> rejections = new ArrayList<>();
        Consumer<Series> onNew = catalog::add;
        int selected = 0;
        int refused = 0;
        long newestHere = 0;
        for (Sample sample : samples) {
            List<Route> routes = current.routes(sample.series(), onNew);
            if (!Double.isFinite(sample.value()) && !Sample.isStale(sample.value())) {
                packer.addInvalid(routes, sample);
                continue;
            }
            if (isPlausible(sample.millis()) && sample.millis() <= latest) {
                newestHere = Math.max(newestHere, sample.millis());
                selected += routes.isEmpty() ? 0 : 1;
                packer.add(routes, sample);
            } else if (!routes.isEmpty() && refused++ < MAX_REJECTIONS) {
                String reason = "its time, " + Instant.ofEpochMilli(sample.millis())
                        + ", cannot be right; check the sender's clock and unit of time";
                rejections.add(Rejections.of(
                        "a sample", reason, sample.series() + " " + sample.value() + " " + sample.millis()));
            }
        }
        if (newestHere > 0) {
            newest = newestHere;
            newestSinceHeartbeat.accumulateAndGet(newestHere, Math::max);
        }
        return new Admitted(packer.finish(), selected, refused, rejections);
    }

    private Router learn(List<Sample> samples) {
        if (discovery == null) {
            return router;
        }
        Router current = router;
        boolean changed = false;
        Set<Long> shown = new HashSet<>();
        for (Sample sample : samples) {
            changed |= !current.knows(sample.series())
                    && shown.add(sample.series().id())
                    && discovery.learn(sample.series());
        }
        synchronized (this) {
            Config config = changed ? discovery.config() : router.config();
            if (changed && !config.equals(router.config())) {
                router = new Router(config, true, router);
            }
            return router;
        }
    }

    /**
     * Batches that let windows close as gaps where a live source has gone silent. Ask every few seconds. There are none
     * while the sources are reading history.
     */
    public synchronized List<Batch> heartbeat(Instant now) {
        long seen = newestSinceHeartbeat.getAndSet(0);
        if (seen > 0) {
            readingHistory = seen < now.minus(HISTORY).toEpochMilli();
        }
        return readingHistory ? List.of() : toAll(Header.Kind.HEARTBEAT, now.toEpochMilli());
    }

    /** Batches that close every window that is complete, for the end of a replay. */
    List<Batch> endOfInput() {
        return toAll(Header.Kind.END, newest);
    }

    private List<Batch> toAll(Header.Kind kind, long millis) {
        List<Batch> batches = new ArrayList<>();
        for (Destination system : router.destinations()) {
            for (int shard = 0; shard < system.shards(); shard++) {
                WireWriter out = system.header(kind, shard, catalog).write(new WireWriter());
                batches.add(
                        new Batch(system.wiring().key(shard), out.number(millis).toBytes()));
            }
        }
        return batches;
    }

    /** The systems configured, or discovered so far. */
    public List<String> systems() {
        return router.destinations().stream()
                .map(system -> system.wiring().system())
                .toList();
    }

    /** A line for each signal whose selectors have matched nothing yet, with the nearest series. */
    public List<String> unmatched() {
        List<String> lines = new ArrayList<>();
        for (Destination system : router.destinations()) {
            system.hints(catalog).forEach((key, hint) -> {
                Wiring.Slot slot = Objects.requireNonNull(system.wiring().slot(key));
                lines.add(system.wiring().system() + ": " + slot.part().name().text() + " "
                        + Readings.matchedNothing(slot, hint));
            });
        }
        return lines;
    }
}
