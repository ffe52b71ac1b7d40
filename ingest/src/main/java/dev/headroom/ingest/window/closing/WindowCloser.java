package dev.headroom.ingest.window.closing;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.DataPoint;
import dev.headroom.ingest.window.batch.SignalSeries;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.series.SeriesBuffer;
import dev.headroom.ingest.window.series.WindowTiming;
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
public final class WindowCloser {
    private static final long MAX_LAG_MILLIS = 15 * 60_000;
    private static final long SILENCE_MARGIN_MILLIS = 30_000;
    private static final double DISORDER_DECAY = 0.95;

    /** Of a longer gap, only this many windows are given. */
    private static final int MAX_GAP_WINDOWS = 30;

    private final ActiveSeries activeSeries = new ActiveSeries();
    private final FutureSampleQuarantine quarantine = new FutureSampleQuarantine();
    private final SilenceTimer silence = new SilenceTimer();
    private final int[] dropped = new int[DropReason.values().length];
    private final List<PartialWindow> closed = new ArrayList<>();
    private SystemSignals systemSignals;
    private WindowTiming timing = WindowTiming.USUAL;

    /** The newest time of any sample that is believed. */
    private long now = SeriesBuffer.NEVER;

    private long closedUntil = SeriesBuffer.NEVER;
    private long nextEnd = SeriesBuffer.NEVER;
    private long lateness;
    private long disorder;
    private int windowsSinceStart;

    public WindowCloser(SystemSignals systemSignals) {
        this.systemSignals = systemSignals;
        adopt(systemSignals);
    }

    public SystemSignals systemSignals() {
        return systemSignals;
    }

    public @Nullable SignalSeries signalSeries(long id) {
        return activeSeries.signalSeries(id);
    }

    /** Changes the config, keeping the series of every signal that it still has. */
    public void adopt(SystemSignals next) {
        boolean resharded = next.config().shards() != systemSignals.config().shards();
        systemSignals = next.discovered() && systemSignals.discovered()
                ? next.keeping(systemSignals, activeSeries.signalsWithSeries())
                : next;
        lateness = systemSignals.config().lateness().toMillis();
        activeSeries.prune(systemSignals, buffer -> resharded);
        if (systemSignals.windowMillis() > 0 && systemSignals.windowMillis() != timing.window()) {
            timing = new WindowTiming(systemSignals.windowMillis(), timing.spacing());
            if (nextEnd != SeriesBuffer.NEVER) {
                openAt(closedUntil == SeriesBuffer.NEVER ? now : closedUntil);
            }
        }
    }

    public void add(SignalSeries signalSeries, long time, double value, long deltaMillis) {
        silence.broken();
        if (Double.isNaN(value) && !Sample.isStale(value)) {
            dropped[DropReason.INVALID.ordinal()]++;
        } else if (now != SeriesBuffer.NEVER && time <= now + timing.silenceTimeout() + lateness) {
            place(signalSeries, time, value, deltaMillis);
        } else if (quarantine.isFull()) {
            dropped[DropReason.AHEAD.ordinal()] += 1 + quarantine.release().size();
        } else if (!Double.isNaN(value)) {
            long spacing = quarantine.hold(signalSeries, new DataPoint(time, value, deltaMillis));
            if (spacing > 0) {
                jump(spacing);
            }
        }
    }

    private void place(SignalSeries signalSeries, long time, double value, long deltaMillis) {
        SeriesBuffer buffer = signalSeries.id() == SignalSeries.CLOCK_TICK.id()
                ? null
                : activeSeries.buffer(signalSeries, systemSignals);
        if (buffer == null) {
            refuse(signalSeries, time);
        } else if (Sample.isStale(value)) {
            buffer.markStale(time);
        } else if (value >= 0) {
            arrived(buffer, time, value, deltaMillis);
        } else {
            dropped[DropReason.INVALID.ordinal()]++;
        }
        if (time > now) {
            now = time;
            quarantine.timeMoved();
        }
        closeReady(now, Integer.MAX_VALUE);
    }

    private void refuse(SignalSeries signalSeries, long time) {
        if (systemSignals.boundSignal(signalSeries.tallyKey().signal()) != null) {
            dropped[DropReason.LIMIT.ordinal()]++;
            activeSeries.refused(signalSeries, time);
        }
    }

    private void arrived(SeriesBuffer buffer, long time, double value, long deltaMillis) {
        boolean established = buffer.sampleSpacing().isKnown();
        SeriesBuffer.Arrival arrival = buffer.add(time, value, deltaMillis);
        long lag = now - time;
        if (arrival == SeriesBuffer.Arrival.OVERFLOW) {
            refuse(buffer.signalSeries(), time);
        } else if (arrival == SeriesBuffer.Arrival.REPEATED) {
            dropped[DropReason.REPEATED.ordinal()]++;
        } else {
            dropped[DropReason.LATE.ordinal()] +=
                    time <= nextEnd - timing.window() || arrival == SeriesBuffer.Arrival.PASSED ? 1 : 0;
            if (lag
                    <= (established && arrival == SeriesBuffer.Arrival.NEWEST
                            ? MAX_LAG_MILLIS
                            : timing.silenceTimeout())) {
                disorder = Math.max(disorder, lag);
            }
        }
    }

    /** Moves time to the first of the samples in quarantine, and takes them all in again. */
    private void jump(long spacing) {
        List<FutureSampleQuarantine.Held> held = quarantine.release();
        if (now == SeriesBuffer.NEVER) {
            timing = new WindowTiming(
                    systemSignals.windowMillis() > 0 ? systemSignals.windowMillis() : WindowTiming.windowFor(spacing),
                    spacing);
            long earliest = held.get(held.size() / 2).point().time() - Math.max(MAX_LAG_MILLIS, 10 * spacing);
            now = held.stream()
                    .mapToLong(one -> one.point().time())
                    .filter(time -> time >= earliest)
                    .min()
                    .orElseThrow();
            windowsSinceStart = 0;
            // Any windows so far were empty ones that the clock closed, and must not shut out a history that comes
            // after them.
            closedUntil = now < closedUntil ? SeriesBuffer.NEVER : closedUntil;
            openAt(now);
        } else {
            now = Math.max(now, held.get(0).point().time());
            closeAcrossGap(now);
        }
        held.forEach(one -> add(
                one.signalSeries(),
                one.point().time(),
                one.point().value(),
                one.point().deltaMillis()));
    }

    private void openAt(long time) {
        nextEnd =
                timing.endOf(closedUntil == SeriesBuffer.NEVER ? time : Math.max(time, closedUntil + timing.window()));
    }

    private void closeAcrossGap(long until) {
        if (closeReady(until, MAX_GAP_WINDOWS) == MAX_GAP_WINDOWS) {
            openAt(until - Math.max(lateness, disorder));
        }
    }

    private int closeReady(long time, int most) {
        int count = 0;
        for (; count < most; count++) {
            long settled = time - Math.max(lateness, disorder);
            if (settled <= nextEnd || activeSeries.holdsUp(nextEnd, settled, timing)) {
                break;
            }
            close(windowsSinceStart == 0);
        }
        return count;
    }

    private void close(boolean opening) {
        long start = nextEnd - timing.window();
        timing = new WindowTiming(timing.window(), activeSeries.medianSpacing(timing.spacing()));
        closed.add(
                new PartialWindow(start, nextEnd, opening, activeSeries.close(start, nextEnd, timing, systemSignals)));
        dropped[DropReason.BACKWARD.ordinal()] += activeSeries.dips();
        closedUntil = nextEnd;
        nextEnd += timing.window();
        windowsSinceStart = Math.min(2, windowsSinceStart + 1);
        disorder = (long) (disorder * DISORDER_DECAY);
        dropped[DropReason.AHEAD.ordinal()] += quarantine.discardUnconfirmed();
    }

    /** Lets time run on from the last sample for as long as the silence has lasted, so a steady lag closes nothing. */
    public void heartbeat(long wall) {
        long overdue = silence.beat(wall, now) - SILENCE_MARGIN_MILLIS;
        if (overdue <= 0) {
            return;
        }
        if (nextEnd == SeriesBuffer.NEVER) {
            openAt(wall - SILENCE_MARGIN_MILLIS);
            windowsSinceStart = 1;
        }
        closeAcrossGap(now == SeriesBuffer.NEVER ? wall - SILENCE_MARGIN_MILLIS : now + overdue);
    }

    /** Closes the complete windows. If there have been none, one is given all the same, to say what was missing. */
    public void finish(long newestAtFilter) {
        long spacing = quarantine.lastSpacing();
        if (spacing > 0) {
            jump(spacing);
        }
        int unbelieved = quarantine.release().size();
        if (now == SeriesBuffer.NEVER) {
            openAt(newestAtFilter);
        } else {
            dropped[DropReason.AHEAD.ordinal()] += unbelieved;
        }
        while (nextEnd <= now) {
            close(windowsSinceStart == 0);
        }
        if (windowsSinceStart < 2) {
            close(false);
        }
    }

    public List<PartialWindow> takeClosed() {
        List<PartialWindow> taken = List.copyOf(closed);
        closed.clear();
        if (!taken.isEmpty()) {
            activeSeries.trim();
        }
        return taken;
    }

    public int takeDropped(DropReason cause) {
        int count = dropped[cause.ordinal()];
        dropped[cause.ordinal()] = 0;
        return count;
    }

    public void write(BinaryWriter out) {
        out.bytes(systemSignals.yaml())
                .flag(systemSignals.discovered())
                .number(timing.window())
                .number(timing.spacing());
        out.number(now).number(closedUntil).number(nextEnd).number(disorder).number(windowsSinceStart);
        activeSeries.write(out);
        quarantine.write(out);
        silence.write(out);
    }

    public static WindowCloser read(BinaryReader in) {
        WindowCloser closer = new WindowCloser(SystemSignals.parse(in.bytes(), in.flag()));
        closer.timing = new WindowTiming(in.number(), in.number());
        closer.now = in.number();
        closer.closedUntil = in.number();
        closer.nextEnd = in.number();
        closer.disorder = in.number();
        closer.windowsSinceStart = in.below(3);
        closer.activeSeries.read(in, closer.systemSignals);
        closer.quarantine.read(in);
        closer.silence.read(in);
        return closer;
    }
}
