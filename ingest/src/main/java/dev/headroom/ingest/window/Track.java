package dev.headroom.ingest.window;

import java.util.ArrayList;
import java.util.List;

/** One feed through time: its points, put in order, and the stretches of known or unknown value that they make. */
final class Track {
    static final long NEVER = Long.MIN_VALUE / 4;
    private static final int MAX_PENDING = 10_000;
    private static final double BRIDGED_COUNTER_SPACINGS = 2.5;
    private static final double BRIDGED_GAUGE_SPACINGS = 1.75;
    private static final double FIRST_GAIN_FACTOR = 4;

    /** A series that is known for this share of a window is taken to have done the same in the rest. */
    static final double ENOUGH = 0.7;

    enum Arrival {
        NEWEST,
        REORDERED,
        REPEATED,
        /** From before what has already been turned into stretches. */
        PASSED,
        OVERFLOW
    }

    private final Feed feed;
    private final boolean rate;
    private final List<Point> pending = new ArrayList<>();
    private final List<Stretch> stretches = new ArrayList<>();
    private final Cadence cadence = new Cadence();
    private final Counter counter = new Counter();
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

    Track(Feed feed, boolean rate) {
        this.feed = feed;
        this.rate = rate;
    }

    Feed feed() {
        return feed;
    }

    List<Stretch> stretches() {
        return stretches;
    }

    Cadence cadence() {
        return cadence;
    }

    int dips() {
        return dips;
    }

    int falls() {
        return falls;
    }

    void markStale(long time) {
        stale |= time >= newest;
    }

    Arrival add(Point point) {
        if (point.time() <= reached) {
            return point.time() == reached ? Arrival.REPEATED : Arrival.PASSED;
        }
        int at = pending.size();
        while (at > 0 && pending.get(at - 1).time() > point.time()) {
            at--;
        }
        if (at > 0 && pending.get(at - 1).time() == point.time()) {
            return Arrival.REPEATED;
        }
        if (pending.size() >= MAX_PENDING) {
            return Arrival.OVERFLOW;
        }
        long previous = at > 0 ? pending.get(at - 1).time() : reached;
        if (previous != NEVER) {
            cadence.add(point.time() - previous);
        } else if (!pending.isEmpty()) {
            cadence.add(pending.get(0).time() - point.time());
        }
        pending.add(at, point);
        if (point.time() <= newest) {
            return Arrival.REORDERED;
        }
        newest = point.time();
        stale = false;
        replaced = false;
        delta = point.deltaMillis() != 0;
        return Arrival.NEWEST;
    }

    /** Whether a window should wait for more of this series, the system's time being {@code now}. */
    boolean holdsUp(long end, long now, Pace pace) {
        boolean complete = newest >= end && cadence.isKnown();
        return !complete && !stale && now <= newest + pace.patience(cadence.millis(pace.cadence()));
    }

    boolean isForgotten(long now, Pace pace) {
        long patience = pace.patience(cadence.millis(pace.cadence()));
        return pending.isEmpty() && now - newest > (replaced ? patience : Math.max(3_600_000, 15 * patience));
    }

    /** Turns points into stretches as far as a window's end. */
    void advance(long start, long end, Pace pace, SignalMemory memory) {
        stretches.removeIf(stretch -> stretch.to() <= start);
        falls = 0;
        dips = 0;
        long spacing = cadence.millis(pace.cadence());
        int taken = 0;
        for (; taken < pending.size() && reached < end; taken++) {
            Point point = pending.get(taken);
            if (reached == NEVER && point.time() - spacing >= end) {
                break;
            }
            if (point.deltaMillis() != 0) {
                gained(point, spacing);
            } else if (reached == NEVER) {
                begin(point, taken + 1 < pending.size() ? pending.get(taken + 1) : point, start, spacing, memory);
            } else if (rate) {
                counted(point, Math.max(pace.window(), (long) (BRIDGED_COUNTER_SPACINGS * spacing)), memory);
            } else {
                boolean bridged = point.time() - reached <= BRIDGED_GAUGE_SPACINGS * spacing;
                extend(bridged ? reached : point.time() - spacing, Double.NaN);
                extend(point.time(), point.value());
            }
        }
        pending.subList(0, taken).clear();
    }

    /** A counter that appears beside running ones began at zero, if its first reading is small enough to show it. */
    private void begin(Point first, Point second, long start, long spacing, SignalMemory memory) {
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

    private void counted(Point point, long bridged, SignalMemory memory) {
        long elapsed = point.time() - reached;
        boolean foreign = counter.ofAnotherProcess(point.value(), recent * elapsed / 1000);
        Counter.Step step = counter.advance(point.value(), recent * elapsed / 1000);
        falls += foreign && step != Counter.Step.RESTARTED ? 1 : 0;
        if (step == Counter.Step.RESTARTED) {
            memory.churn(point.time());
        }
        if (step == Counter.Step.DIPPED) {
            dips++;
        } else {
            boolean known = step != Counter.Step.LOST && elapsed <= bridged;
            extend(point.time(), known ? counter.gain() * 1000 / elapsed : Double.NaN);
        }
    }

    /** Senders of deltas leave out a series that gained nothing, so time between deltas is not unknown. */
    private void gained(Point point, long spacing) {
        long span = point.deltaMillis() > 0 ? point.deltaMillis() : spacing;
        reached = Math.max(reached, point.time() - span);
        extend(point.time(), point.value() * 1000 / (point.time() - reached));
    }

    private void extend(long to, double value) {
        if (to > reached) {
            stretches.add(new Stretch(reached, to, value));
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
    void tally(long start, long end, Pace pace, SignalMemory memory, Tally tally) {
        double integral = 0;
        long known = 0;
        long unknown = 0;
        for (Stretch stretch : stretches) {
            long overlap = stretch.overlap(start, end);
            if (Double.isNaN(stretch.value())) {
                unknown += overlap;
            } else {
                known += overlap;
                integral += stretch.value() * overlap;
            }
        }
        if (reached != NEVER && reached < end && !delta) {
            long patience = pace.patience(cadence.millis(pace.cadence()));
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

    void write(WireWriter out) {
        feed.write(out);
        out.flag(rate)
                .number(newest)
                .number(reached - newest)
                .real(recent)
                .flag(stale)
                .flag(replaced)
                .flag(delta);
        out.each(pending, Point::write).each(stretches, Stretch::write);
        cadence.write(out);
        counter.write(out);
    }

    static Track read(WireReader in) {
        Track track = new Track(Feed.read(in), in.flag());
        track.newest = in.number();
        track.reached = track.newest + in.number();
        track.recent = in.real();
        track.stale = in.flag();
        track.replaced = in.flag();
        track.delta = in.flag();
        track.pending.addAll(in.each(Point::read));
        track.stretches.addAll(in.each(Stretch::read));
        track.cadence.read(in);
        track.counter.read(in);
        return track;
    }
}
