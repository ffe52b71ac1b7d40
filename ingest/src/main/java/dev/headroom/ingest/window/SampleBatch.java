package dev.headroom.ingest.window;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one batch, in the order in which they came. A feed is described where it first occurs and numbered
 * after that, and each time is a step from the one before.
 */
final class SampleBatch {
    /** Well under the megabyte that a Kafka broker takes by default. */
    private static final int FULL_BYTES = 256 << 10;

    private final String key;
    private final WireWriter out;
    private final int headerBytes;
    private final IdentityHashMap<Route, Integer> numbers = new IdentityHashMap<>();
    private long time;

    SampleBatch(String key, Header header) {
        this.key = key;
        this.out = header.write(new WireWriter());
        this.headerBytes = out.size();
    }

    void add(Route route, long millis, double value, long deltaMillis) {
        Integer known = numbers.putIfAbsent(route, numbers.size() + 1);
        out.number((known == null ? 0 : 2L * known) + (deltaMillis == 0 ? 0 : 1));
        if (known == null) {
            out.fixed(route.feed()).bytes(route.description());
        }
        out.number(millis - time).real(value);
        if (deltaMillis != 0) {
            out.number(deltaMillis);
        }
        time = millis;
    }

    boolean isFull() {
        return out.size() - headerBytes > FULL_BYTES;
    }

    Batch toBatch() {
        return new Batch(key, out.toBytes());
    }

    /** Reads the samples after a header. A feed that {@code known} gives is not decoded again. */
    static void read(WireReader in, LongFunction<@Nullable Feed> known, BiConsumer<Feed, Point> to) {
        List<Feed> feeds = new ArrayList<>();
        long time = 0;
        while (in.hasMore()) {
            int mark = in.below(2 * feeds.size() + 2);
            if (mark < 2) {
                long id = in.fixed();
                Feed feed = known.apply(id);
                if (feed == null) {
                    feed = Feed.read(id, in);
                } else {
                    in.skipBytes();
                }
                feeds.add(feed);
            }
            time += in.number();
            if (!Door.isPlausible(time)) {
                throw WireReader.damaged();
            }
            Point point = new Point(time, in.real(), mark % 2 == 0 ? 0 : in.number());
            to.accept(feeds.get(mark < 2 ? feeds.size() - 1 : mark / 2 - 1), point);
        }
    }
}
