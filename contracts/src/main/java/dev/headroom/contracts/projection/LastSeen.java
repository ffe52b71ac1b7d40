package dev.headroom.contracts.projection;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;

/**
 * When a system was last heard from, by the clock and not by event time, so a backfill or a source that lags is alive.
 *
 * <p>It follows from the latest projection and its record's timestamp alone, so all instances agree on it.
 *
 * @param heard when a window with measured traffic last came through
 * @param patience how long the next may take
 */
public record LastSeen(Instant heard, Duration patience) {
    private static final Duration LEAST_PATIENCE = Duration.ofMinutes(5);
    private static final int WINDOWS_OF_PATIENCE = 3;
    private static final Duration LONGEST_LAG = Duration.ofHours(1);
    private static final Duration WAITED_FOR = Duration.ofDays(1);

    /** @param written when the projection was put on its topic */
    public static LastSeen of(Projection projection, Instant written) {
        Instant measured = Objects.requireNonNullElse(projection.measuredAt(), projection.at());
        return new LastSeen(
                written.minus(Duration.between(measured, projection.at())),
                LEAST_PATIENCE.plusMillis(Math.round(1000 * WINDOWS_OF_PATIENCE * projection.windowSeconds())));
    }

    /** Whether a projection was already too old to be about the present when it was written, as in a backfill. */
    public static boolean isHistory(Projection projection, Instant written) {
        return written.isAfter(
                projection.at().plus(LONGEST_LAG).plus(of(projection, written).patience()));
    }

    /** From then on, the system's answers are out of date. */
    public Instant silentFrom() {
        return heard.plus(patience);
    }

    /** From then on, the system is taken to be gone for good. */
    public Instant goneFrom() {
        return silentFrom().plus(WAITED_FOR);
    }
}
