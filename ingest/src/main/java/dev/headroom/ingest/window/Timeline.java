package dev.headroom.ingest.window;

import dev.headroom.ingest.Sample;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The event time of one shard, which decides when its windows close.
 *
 * <p>A window closes once time has passed its end by as much as samples have lately been out of order, and every
 * series has reported beyond its end or been silent for too long. This is decided after each sample, so it cannot
 * matter how samples were cut into batches.
 */
final class Timeline {
    private static final long MAX_LAG_MILLIS = 15 * 60_000;
    private static final long SILENCE_MARGIN_MILLIS = 30_000;
    private static final double DISORDER_DECAY = 0.95;

    /** Of a longer gap, only this many windows are given. */
    private static final int MAX_GAP_WINDOWS = 30;

    private final Roster roster = new Roster();
    private final Quarantine quarantine = new Quarantine();
    private final Silence silence = new Silence();
    private final int[] dropped = new int[Outcome.Cause.values().length];
    private final List<Partial> closed = new ArrayList<>();
    private Wiring wiring;
    private Pace pace = Pace.USUAL;

    /** The newest time of any sample that is believed. */
    private long now = Track.NEVER;

    private long closedUntil = Track.NEVER;
    private long nextEnd = Track.NEVER;
    private long disorder;
    private int windowsSinceStart;

    Timeline(Wiring wiring) {
        this.wiring = wiring;
        adopt(wiring);
    }

    Wiring wiring() {
        return wiring;
    }

    @Nullable
    Feed feed(long id) {
        return roster.feed(id);
    }

    /** Changes the config, keeping the series of every signal that it still has. */
    void adopt(Wiring next) {
        boolean resharded = next.config().shards() != wiring.config().shards();
        wiring = next.discovered() && wiring.discovered() ? next.keeping(wiring, roster.fedSignals()) : next;
        roster.prune(wiring, track -> resharded);
        if (wiring.windowMillis() > 0 && wiring.windowMillis() != pace.window()) {
            pace = new Pace(wiring.windowMillis(), pace.cadence());
            if (nextEnd != Track.NEVER) {
                openAt(closedUntil == Track.NEVER ? now : closedUntil);
            }
        }
    }

    void add(Feed feed, Point point) {
        silence.broken();
        if (Double.isNaN(point.value()) && !Sample.isStale(point.value())) {
            dropped[Outcome.Cause.INVALID.ordinal()]++;
        } else if (now != Track.NEVER && point.time() <= now + pace.patience() + lateness()) {
            place(feed, point);
        } else if (quarantine.isFull()) {
            dropped[Outcome.Cause.AHEAD.ordinal()] += 1 + quarantine.release().size();
        } else if (!Double.isNaN(point.value())) {
            long spacing = quarantine.hold(feed, point);
            if (spacing > 0) {
                jump(spacing);
            }
        }
    }

    private void place(Feed feed, Point point) {
        Track track = feed.id() == Feed.PULSE.id() ? null : roster.track(feed, wiring);
        if (track == null) {
            refuse(feed, point);
        } else if (Sample.isStale(point.value())) {
            track.markStale(point.time());
        } else if (point.value() >= 0) {
            arrived(track, point);
        } else {
            dropped[Outcome.Cause.INVALID.ordinal()]++;
        }
        if (point.time() > now) {
            now = point.time();
            quarantine.timeMoved();
        }
        closeReady(now, Integer.MAX_VALUE);
    }

    private void refuse(Feed feed, Point point) {
        if (wiring.slot(feed.cell().signal()) != null) {
            dropped[Outcome.Cause.LIMIT.ordinal()]++;
            roster.refused(feed, point.time());
        }
    }

    private void arrived(Track track, Point point) {
        boolean established = track.cadence().isKnown();
        Track.Arrival arrival = track.add(point);
        long lag = now - point.time();
        if (arrival == Track.Arrival.OVERFLOW) {
            refuse(track.feed(), point);
        } else if (arrival == Track.Arrival.REPEATED) {
            dropped[Outcome.Cause.REPEATED.ordinal()]++;
        } else {
            dropped[Outcome.Cause.LATE.ordinal()] +=
                    point.time() <= nextEnd - pace.window() || arrival == Track.Arrival.PASSED ? 1 : 0;
            if (lag <= (established && arrival == Track.Arrival.NEWEST ? MAX_LAG_MILLIS : pace.patience())) {
                disorder = Math.max(disorder, lag);
            }
        }
    }

    /** Moves time to the first of the samples in quarantine, and takes them all in again. */
    private void jump(long spacing) {
        List<Quarantine.Held> held = quarantine.release();
        if (now == Track.NEVER) {
            pace = new Pace(wiring.windowMillis() > 0 ? wiring.windowMillis() : Pace.windowFor(spacing), spacing);
            long earliest = held.get(held.size() / 2).point().time() - Math.max(MAX_LAG_MILLIS, 10 * spacing);
            now = held.stream()
                    .mapToLong(one -> one.point().time())
                    .filter(time -> time >= earliest)
                    .min()
                    .orElseThrow();
            windowsSinceStart = 0;
            // Any windows so far were empty ones that the clock closed, and must not shut out a history that comes
            // after them.
            closedUntil = now < closedUntil ? Track.NEVER : closedUntil;
            openAt(now);
        } else {
            now = Math.max(now, held.get(0).point().time());
            closeAcrossGap(now);
        }
        held.forEach(one -> add(one.feed(), one.point()));
    }

    private void openAt(long time) {
        nextEnd = pace.endOf(closedUntil == Track.NEVER ? time : Math.max(time, closedUntil + pace.window()));
    }

    private void closeAcrossGap(long until) {
        if (closeReady(until, MAX_GAP_WINDOWS) == MAX_GAP_WINDOWS) {
            openAt(until - Math.max(lateness(), disorder));
        }
    }

    private int closeReady(long time, int most) {
        int count = 0;
        for (; count < most; count++) {
            long settled = time - Math.max(lateness(), disorder);
            if (settled <= nextEnd || roster.holdsUp(nextEnd, settled, pace)) {
                break;
            }
            close(windowsSinceStart == 0);
        }
        return count;
    }

    private void close(boolean opening) {
        long start = nextEnd - pace.window();
        pace = new Pace(pace.window(), roster.medianCadence(pace.cadence()));
        closed.add(new Partial(start, nextEnd, opening, roster.close(start, nextEnd, pace, wiring)));
        dropped[Outcome.Cause.BACKWARD.ordinal()] += roster.dips();
        closedUntil = nextEnd;
        nextEnd += pace.window();
        windowsSinceStart = Math.min(2, windowsSinceStart + 1);
        disorder = (long) (disorder * DISORDER_DECAY);
        dropped[Outcome.Cause.AHEAD.ordinal()] += quarantine.discardDoubted();
    }

    /** Lets time run on from the last sample for as long as the silence has lasted, so a steady lag closes nothing. */
    void heartbeat(long wall) {
        long overdue = silence.beat(wall, now) - SILENCE_MARGIN_MILLIS;
        if (overdue <= 0) {
            return;
        }
        if (nextEnd == Track.NEVER) {
            openAt(wall - SILENCE_MARGIN_MILLIS);
            windowsSinceStart = 1;
        }
        closeAcrossGap(now == Track.NEVER ? wall - SILENCE_MARGIN_MILLIS : now + overdue);
    }

    /** Closes the complete windows. If there have been none, one is given all the same, to say what was missing. */
    void finish(long newestAtDoor) {
        long spacing = quarantine.lastSpacing();
        if (spacing > 0) {
            jump(spacing);
        }
        int unbelieved = quarantine.release().size();
        if (now == Track.NEVER) {
            openAt(newestAtDoor);
        } else {
            dropped[Outcome.Cause.AHEAD.ordinal()] += unbelieved;
        }
        while (nextEnd <= now) {
            close(windowsSinceStart == 0);
        }
        if (windowsSinceStart < 2) {
            close(false);
        }
    }

    private long lateness() {
        return wiring.config().lateness().toMillis();
    }

    List<Partial> takeClosed() {
        List<Partial> taken = List.copyOf(closed);
        closed.clear();
        return taken;
    }

    int takeDropped(Outcome.Cause cause) {
        int count = dropped[cause.ordinal()];
        dropped[cause.ordinal()] = 0;
        return count;
    }

    void write(WireWriter out) {
        out.bytes(wiring.yaml()).flag(wiring.discovered()).number(pace.window()).number(pace.cadence());
        out.number(now).number(closedUntil).number(nextEnd).number(disorder).number(windowsSinceStart);
        roster.write(out);
        quarantine.write(out);
        silence.write(out);
    }

    static Timeline read(WireReader in) {
        Timeline timeline = new Timeline(Wiring.parse(in.bytes(), in.flag()));
        timeline.pace = new Pace(in.number(), in.number());
        timeline.now = in.number();
        timeline.closedUntil = in.number();
        timeline.nextEnd = in.number();
        timeline.disorder = in.number();
        timeline.windowsSinceStart = in.below(3);
        timeline.roster.read(in, timeline.wiring);
        timeline.quarantine.read(in);
        timeline.silence.read(in);
        return timeline;
    }
}
