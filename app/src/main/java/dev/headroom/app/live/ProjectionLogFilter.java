package dev.headroom.app.live;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Decides which projections are worth a line in the log: those in which something that people care about changed. */
final class ProjectionLogFilter {
    private static final double NOTABLE_CHANGE = 1.25;
    /** A near tie swaps the bottleneck often, and a new system's reasons change with every window. */
    private static final int QUIET_WINDOWS = 10;

    private record LastLogged(
            Assessment.Status status, @Nullable String bottleneck, double capacity, Instant at) {}

    private final Map<String, LastLogged> told = new ConcurrentHashMap<>();

    boolean worthTelling(Projection projection) {
        Projection.Capacity capacity = projection.capacity();
        LastLogged now = new LastLogged(
                projection.baseline().status(),
                projection.bottleneck(),
                capacity == null ? 0 : capacity.throughput().value(),
                projection.at());
        LastLogged last = told.get(projection.system());
        boolean worth =
                last == null || last.status() != now.status() || (quietSince(last, projection) && differs(last, now));
        if (worth) {
            told.put(projection.system(), now);
        }
        return worth;
    }

    private static boolean quietSince(LastLogged last, Projection projection) {
        double windows = Duration.between(last.at(), projection.at()).toMillis() / 1000.0 / projection.windowSeconds();
        return windows >= (projection.model() == null ? 10 * QUIET_WINDOWS : QUIET_WINDOWS);
    }

    private static boolean differs(LastLogged last, LastLogged now) {
        return now.status() == Assessment.Status.NONE
                || !Objects.equals(last.bottleneck(), now.bottleneck())
                || Math.max(last.capacity(), now.capacity())
                        > NOTABLE_CHANGE * Math.min(last.capacity(), now.capacity());
    }
}
