package dev.headroom.queueing.preemption;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.TimeDistribution;
import java.util.ArrayList;
import java.util.List;

/**
 * The time that a request loses because urgent work comes in bursts. Only some requests meet a stall or its backlog.
 *
 * <p>A separable network already counts a part of that time, but spreads it evenly over all requests. The mean needs only
 * what comes on top, while percentiles need the whole of it gathered again.
 *
 * @param mean the seconds on top of the time under even urgent work
 * @param whole all the time that is lost to stalls
 * @param spared the share of the requests that meet no stall; 1 where they are not told apart
 * @param ifSpared what those lose, to the backlog of an earlier stall or while urgent work has some of the servers
 * @param evenShare the most of the time under even urgent work that can be such a loss
 */
public record StallWait(double mean, Moments whole, double spared, Moments ifSpared, double evenShare) {
    public static final StallWait NONE = new StallWait(0, Moments.NONE, 1, Moments.NONE, 0);

    /**
     * From the stays with stalls, under even urgent work, and between stalls.
     *
     * @param spared the stay of those who meet no stall, with their share
     */
    static StallWait of(Moments stalled, TimeDistribution.Part spared, Moments even, Moments between) {
        double added = stalled.mean() - even.mean();
        if (!(added > 0 && Double.isFinite(stalled.cube()))) {
            return NONE;
        }
        return new StallWait(
                added,
                stalled.beyond(between),
                spared.weight(),
                spared.moments().beyond(between),
                1 - between.mean() / even.mean());
    }

    /** A wait of which a separable network counts nothing. */
    public static StallWait onTop(Moments whole) {
        return whole.mean() > 0 ? new StallWait(whole.mean(), whole, 1, whole, 0) : NONE;
    }

    /** The same, scaled to another mean. */
    public StallWait withMean(double seconds) {
        if (!(mean > 0)) {
            return new StallWait(seconds, Moments.gamma(seconds, 1), 1, Moments.gamma(seconds, 1), 0);
        }
        return times(seconds / mean);
    }

    public StallWait times(double factor) {
        Moments scale = Moments.constant(factor);
        return new StallWait(factor * mean, whole.times(scale), spared, ifSpared.times(scale), evenShare);
    }

    /** The same, where a response time already holds up to so many seconds of it, spread evenly. */
    public StallWait counted(double seconds, double responseTime) {
        return new StallWait(Math.max(0, mean - seconds), whole, spared, ifSpared, seconds / responseTime);
    }

    /** The same, with so many more seconds on top. Those beyond the whole are taken to slow all requests alike. */
    public StallWait uncounted(double seconds) {
        return new StallWait(mean + seconds, whole, spared, ifSpared, evenShare);
    }

    /**
     * The wait of one kind of request. A part of it is spent after a stall, in sharing the queue with the others who piled up, and so is in
     * proportion to the request's own demand there.
     *
     * @param sharing that part, for the usual request
     * @param length the demand, as a multiple of the usual
     */
    public StallWait ofDemand(double sharing, double length) {
        double factor = 1 - sharing + sharing * length;
        // A short visit waits as long in a stall, and mostly escapes the backlog after it.
        return factor < 1 ? repeated(factor) : times(factor);
    }

    /** The same, where the demand differs from one request to the next with a squared coefficient of variation. */
    public StallWait ofDemand(double sharing, double length, double variability) {
        StallWait wait = ofDemand(sharing, length);
        double shared = sharing * length / (1 - sharing + sharing * length);
        Moments own = Moments.gamma(1, shared > 0 ? shared * shared * variability : 0);
        return new StallWait(wait.mean, wait.whole.times(own), wait.spared, wait.ifSpared.times(own), evenShare);
    }

    /** The wait over so many independent visits. A fraction of a visit is made by chance. */
    public StallWait repeated(double visits) {
        if (visits >= 1) {
            return new StallWait(
                    mean * visits,
                    whole.summed(visits, 1),
                    Math.pow(spared, visits),
                    ifSpared.summed(visits, 1),
                    evenShare);
        }
        double more = 1 - visits * (1 - spared);
        return new StallWait(
                mean * visits, whole.sometimes(visits), more, ifSpared.sometimes(visits * spared / more), evenShare);
    }

    /** The part of the whole that is lost by those who meet no stall. They lose it by sharing the queue. They must be told apart. */
    public double sharedBySpared() {
        return whole.mean() > 0 ? Math.min(1, spared * ifSpared.mean() / whole.mean()) : 0;
    }

    /** The sum with an independent wait. */
    public StallWait plus(StallWait other) {
        return new StallWait(
                mean + other.mean,
                whole.plus(other.whole),
                spared * other.spared,
                ifSpared.plus(other.ifSpared),
                Math.max(evenShare, other.evenShare));
    }

    /**
     * How much more often a user who is away for so many seconds between visits meets this wait than the usual user does. A
     * user meets each stall at most once, so one who returns sooner makes more visits between them.
     */
    public double exposure(double away, double usualAway) {
        if (!(mean > 0)) {
            return 1;
        }
        double lasts = Math.max(whole.mean(), whole.square() / whole.mean() / 2);
        double odds = away / (away + lasts) * (usualAway + lasts) / usualAway;
        return odds / (1 + whole.mean() / lasts * (odds - 1));
    }

    /** The time with this wait, given the time under even urgent work. */
    public TimeDistribution after(TimeDistribution even) {
        double seconds = even.parts().stream()
                .mapToDouble(part -> part.weight() * part.moments().mean())
                .sum();
        if (!(whole.mean() > 1e-9 * seconds)) {
            return mean > 0 ? even.map(time -> time.times(Moments.constant(1 + mean / seconds))) : even;
        }
        double gathered = Math.min(whole.mean() - mean, Math.max(0, evenShare) * seconds);
        TimeDistribution between = even.map(time -> time.times(Moments.constant(1 - gathered / seconds)));
        List<TimeDistribution.Part> parts = new ArrayList<>();
        Moments scale = Moments.constant((mean + gathered) / whole.mean());
        for (TimeDistribution.Part wait : distribution()) {
            parts.addAll(
                    between.map(time -> time.plus(wait.moments().times(scale))).weighted(wait.weight()));
        }
        return new TimeDistribution(parts);
    }

    /** The two kinds of request are fitted apart, since three moments cannot tell how many meet a stall. */
    private List<TimeDistribution.Part> distribution() {
        Moments caught = whole.apartFrom(spared, ifSpared);
        if (!(spared < 1 - 1e-9 && caught.mean() > 0 && caught.square() > caught.mean() * caught.mean())) {
            return TimeDistribution.ofWait(whole).parts();
        }
        List<TimeDistribution.Part> parts =
                new ArrayList<>(TimeDistribution.ofWait(ifSpared).weighted(spared));
        parts.addAll(TimeDistribution.ofWait(caught).weighted(1 - spared));
        return parts;
    }
}
