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
 * @param evenShare the most of the time under even urgent work that can be such a loss
 */
public record StallWait(double mean, Moments whole, double evenShare) {
    public static final StallWait NONE = new StallWait(0, Moments.NONE, 0);

    /** From the stays with stalls, under even urgent work, and between stalls. */
    static StallWait of(Moments stalled, Moments even, Moments between) {
        double added = stalled.mean() - even.mean();
        if (!(added > 0 && Double.isFinite(stalled.cube()))) {
            return NONE;
        }
        double mean = stalled.mean() - between.mean();
        double square = stalled.square() - between.square() - 2 * mean * between.mean();
        double cube = stalled.cube() - between.cube() - 3 * square * between.mean() - 3 * mean * between.square();
        Moments whole = square > mean * mean ? new Moments(mean, square, cube) : Moments.constant(mean);
        return new StallWait(added, whole, 1 - between.mean() / even.mean());
    }

    /** The same, scaled to another mean. */
    public StallWait withMean(double seconds) {
        Moments scaled = mean > 0 ? whole.times(Moments.constant(seconds / mean)) : Moments.gamma(seconds, 1);
        return new StallWait(seconds, scaled, evenShare);
    }

    /** The same, where so many more seconds of the whole are not yet counted. */
    public StallWait uncounted(double seconds) {
        double added = mean + seconds;
        return added <= whole.mean()
                ? new StallWait(added, whole, evenShare)
                : new StallWait(whole.mean(), whole, evenShare).withMean(added);
    }

    /** The wait over so many independent visits. A fraction of a visit is made by chance. */
    public StallWait repeated(double visits) {
        return new StallWait(mean * visits, visits < 1 ? whole.sometimes(visits) : whole.summed(visits, 1), evenShare);
    }

    /** The sum with an independent wait. */
    public StallWait plus(StallWait other) {
        return new StallWait(mean + other.mean, whole.plus(other.whole), Math.max(evenShare, other.evenShare));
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
        if (!(mean > 1e-9 * seconds)) {
            return even;
        }
        double gathered = Math.max(0, Math.min(whole.mean() - mean, evenShare * seconds));
        TimeDistribution between = even.map(time -> time.times(Moments.constant(1 - gathered / seconds)));
        List<TimeDistribution.Part> parts = new ArrayList<>();
        Moments lost = whole.times(Moments.constant((mean + gathered) / whole.mean()));
        for (TimeDistribution.Part wait : TimeDistribution.ofWait(lost).parts()) {
            parts.addAll(between.map(time -> time.plus(wait.moments())).weighted(wait.weight()));
        }
        return new TimeDistribution(parts);
    }
}
