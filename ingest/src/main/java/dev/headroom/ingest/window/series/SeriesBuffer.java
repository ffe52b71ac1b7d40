package dev.headroom.ingest.window.series;

import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.batch.DataPoint;
import dev.headroom.ingest.window.batch.DataPoints;
import dev.headroom.ingest.window.batch.SignalSeries;
import org.jspecify.annotations.Nullable;

/** One series through time: its points, put in order, and the spans of known or unknown value that they make. */
public final class SeriesBuffer {
    public static final long NEVER = Long.MIN_VALUE / 4;
    private static final int MAX_PENDING = 10_000;
    private static final double BRIDGED_COUNTER_SPACINGS = 2.5;
    private static final double BRIDGED_GAUGE_SPACINGS = 1.75;
    private static final double FIRST_GAIN_FACTOR = 4;

    /** A series that is known for this share of a window is taken to have done the same in the rest. */
    public static final double ENOUGH = 0.7;

    public enum Arrival {
        NEWEST,
        REORDERED,
        REPEATED,
        /** From before what has already been turned into spans. */
        PASSED,
        OVERFLOW
    }

    private final SignalSeries signalSeries;

    /** That of the series, kept here too because it is compared for every sample. */
    private final long id;

    private final boolean rate;
    private final DataPoints pending = new DataPoints(2);
    private final ValueSpans spans = new ValueSpans();
    private final SampleSpacing sampleSpacing = new SampleSpacing();
    private final CounterIncrease counter = new CounterIncrease();
    private long newest = NEVER;
    private long reached = NEVER;
    private double recent = Double.NaN;
    /** Those that the last {@link #advance} met. It is read before any snapshot is taken, and so is not stored. */
    private int falls;

    /** Likewise. */
    private int dips;

    private boolean stale;
    private boolean replaced;
    private boolean delta;

    /** Only a hint for lookups, and so not stored. */
    private @Nullable SeriesBuffer follower;

    public SeriesBuffer(SignalSeries signalSeries, boolean rate) {
        this.signalSeries = signalSeries;
        this.id = signalSeries.id();
        this.rate = rate;
    }

    public long id() {
        return id;
    }

    public SignalSeries signalSeries() {
        return signalSeries;
    }

    /** The buffer that was last looked up after this one. */
    public @Nullable SeriesBuffer follower() {
        return follower;
    }

    public void followedBy(@Nullable SeriesBuffer next) {
        follower = next;
    }

    public ValueSpans spans() {
        return spans;
    }

    public SampleSpacing sampleSpacing() {
        return sampleSpacing;
    }

    public int dips() {
        return dips;
    }

    public int falls() {
        return falls;
    }

    public void markStale(long time) {
        stale |= time >= newest;
    }

    public Arrival add(long time, double value, long deltaMillis) {
        if (time <= reached) {
            return time == reached ? Arrival.REPEATED : Arrival.PASSED;
        }
        int at = pending.size();
        while (at > 0 && pending.time(at - 1) > time) {
            at--;
        }
        if (at > 0 && pending.time(at - 1) == time) {
            return Arrival.REPEATED;
        }
        if (pending.size() >= MAX_PENDING) {
            return Arrival.OVERFLOW;
        }
        long previous = at > 0 ? pending.time(at - 1) : reached;
        if (previous != NEVER) {
            sampleSpacing.add(time - previous);
        } else if (pending.size() > 0) {
            sampleSpacing.add(pending.time(0) - time);
        }
        pending.insert(at, time, value, deltaMillis);
        if (time <= newest) {
            return Arrival.REORDERED;
        }
        newest = time;
        stale = false;
        replaced = false;
        delta = deltaMillis != 0;
        return Arrival.NEWEST;
    }

    /** Whether a window should wait for more of this series, the system's time being {@code now}. */
    public boolean holdsUp(long end, long now, WindowTiming timing) {
        boolean complete = newest >= end && sampleSpacing.isKnown();
        return !complete && !stale && now <= newest + timing.silenceTimeout(sampleSpacing.millis(timing.spacing()));
    }

    public boolean isForgotten(long now, WindowTiming timing) {
        long patience = timing.silenceTimeout(sampleSpacing.millis(timing.spacing()));
        return pending.size() == 0 && now - newest > (replaced ? patience : Math.max(3_600_000, 15 * patience));
    }

    /** Turns points into spans as far as a window's end. */
    public void advance(long start, long end, WindowTiming timing, SignalActivity memory) {
        forgetUntil(start);
        falls = 0;
        dips = 0;
        long spacing = sampleSpacing.millis(timing.spacing());
        long bridgedCounter = Math.max(timing.window(), (long) (BRIDGED_COUNTER_SPACINGS * spacing));
        int taken = 0;
        for (; taken < pending.size() && reached < end; taken++) {
            long time = pending.time(taken);
            if (reached == NEVER && time - spacing >= end) {
                break;
            }
            if (pending.deltaMillis(taken) != 0) {
                gained(pending.get(taken), spacing);
            } else if (reached == NEVER) {
                begin(pending.get(taken), pending.get(Math.min(taken + 1, pending.size() - 1)), start, spacing, memory);
            } else if (rate) {
                counted(time, pending.value(taken), bridgedCounter, memory);
            } else {
                boolean bridged = time - reached <= BRIDGED_GAUGE_SPACINGS * spacing;
                extend(bridged ? reached : time - spacing, Double.NaN);
                extend(time, pending.value(taken));
            }
        }
        pending.removeFirst(taken);
    }

    /** Lets go of the spans that end by a time. */
    public void forgetUntil(long time) {
        spans.forgetUntil(time);
    }

    /** A counter that appears beside running ones began at zero, if its first reading is small enough to show it. */
    private void begin(DataPoint first, DataPoint second, long start, long spacing, SignalActivity memory) {
        boolean joins = !Double.isNaN(memory.total);
        if (joins) {
            memory.churn(first.time());
        }
        counter.start(first.value());
        reached = first.time() - spacing;
        double plausible =
                Math.max(FIRST_GAIN_FACTOR * (second.value() - first.value()), memory.total * spacing / 1000);
        if (!rate) {
            extend(first.time(), first.value());
        } else if (joins && first.value() <= plausible) {
            extend(first.time(), first.value() * 1000 / spacing);
        } else {
            reached = Math.min(start, reached);
            extend(first.time(), Double.NaN);
        }
    }

    private void counted(long time, double reading, long bridged, SignalActivity memory) {
        long elapsed = time - reached;
        boolean foreign = counter.ofAnotherProcess(reading, recent);
        CounterIncrease.Step step = counter.advance(reading, recent * elapsed / 1000);
        falls += foreign && step != CounterIncrease.Step.RESTARTED ? 1 : 0;
        if (step == CounterIncrease.Step.RESTARTED) {
            memory.churn(time);
        }
        if (step == CounterIncrease.Step.DIPPED) {
            dips++;
        } else {
            boolean known = step != CounterIncrease.Step.LOST && elapsed <= bridged;
            extend(time, known ? counter.gain() * 1000 / elapsed : Double.NaN);
        }
    }

    /** Senders of deltas leave out a series that gained nothing, so time between deltas is not unknown. */
    private void gained(DataPoint point, long spacing) {
        long span = point.deltaMillis() > 0 ? point.deltaMillis() : spacing;
        reached = Math.max(reached, point.time() - span);
        extend(point.time(), point.value() * 1000 / (point.time() - reached));
    }

    private void extend(long to, double value) {
        if (to > reached) {
            spans.add(reached, to, value);
            reached = to;
        }
        if (!Double.isNaN(value)) {
            recent = Double.isNaN(recent) ? value : 0.75 * recent + 0.25 * value;
        }
    }

    /**
     * Adds this series' share of a window. One that has stopped is unknown for a while and then lost, unless others of
     * its signal appeared or restarted about then: that is a pod replaced, or a route not yet called again.
     */
    public void tally(long start, long end, WindowTiming timing, SignalActivity memory, SeriesTally tally) {
        double integral = 0;
        long known = 0;
        long unknown = 0;
        for (int i = 0; i < spans.size(); i++) {
            long overlap = spans.overlap(i, start, end);
            if (Double.isNaN(spans.value(i))) {
                unknown += overlap;
            } else {
                known += overlap;
                integral += spans.value(i) * overlap;
            }
        }
        if (reached != NEVER && reached < end && !delta) {
            long patience = timing.silenceTimeout(sampleSpacing.millis(timing.spacing()));
            replaced |= newest < end && Math.abs(memory.churnedAt - newest) <= patience;
            if (!replaced && !stale && start < newest + patience) {
                unknown += end - Math.max(start, reached);
            } else if (!replaced) {
                tally.addLost();
            }
        }
        if (known > 0 && known >= ENOUGH * (known + unknown)) {
            tally.add(integral / known, (double) (known + unknown) / (end - start));
        } else if (unknown > 0) {
            tally.addUnknown(recent);
        }
    }

    public void write(BinaryWriter out) {
        signalSeries.write(out);
        out.flag(rate)
                .number(newest)
                .number(reached - newest)
                .real(recent)
                .flag(stale)
                .flag(replaced)
                .flag(delta);
        pending.write(out);
        spans.write(out);
        sampleSpacing.write(out);
        counter.write(out);
    }

    public static SeriesBuffer read(BinaryReader in) {
        SeriesBuffer buffer = new SeriesBuffer(SignalSeries.read(in), in.flag());
        buffer.newest = in.number();
        buffer.reached = buffer.newest + in.number();
        buffer.recent = in.real();
        buffer.stale = in.flag();
        buffer.replaced = in.flag();
        buffer.delta = in.flag();
        buffer.pending.read(in);
        buffer.spans.read(in);
        buffer.sampleSpacing.read(in);
        buffer.counter.read(in);
        return buffer;
    }
}
