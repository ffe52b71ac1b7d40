package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.TimeDistribution;

/**
 * A wait in order of arrival, of which the chance is known as well as the moments. Behind short and long visits it is none, short or long,
 * which one gamma distribution would spread over too many requests.
 *
 * @param share of a response time's distribution that is given that shape. It is exact for one wait of an open arrival at one server, and only
 *     one estimate of two for several waits or for users
 */
record WaitInLine(Moments moments, double chance, double share) {
    static final WaitInLine NONE = new WaitInLine(Moments.NONE, 0, 0);

    static WaitInLine of(Moments moments, double chance, double visits, boolean open) {
        return new WaitInLine(moments, chance, open ? (1 + 1 / visits) / 2 : 0.5);
    }

    /** Whichever has the longer tail. */
    WaitInLine orLonger(WaitInLine other) {
        return other.moments.cube() > moments.cube() ? other : this;
    }

    /** A distribution with the shape of this wait, which is a part of the whole time's moments. */
    TimeDistribution shaping(TimeDistribution time, Moments whole) {
        boolean twoScales = moments.cube() * moments.mean() > 1.5 * moments.square() * moments.square()
                && chance * moments.square() > 2 * moments.mean() * moments.mean();
        return twoScales
                ? time.mixedWith(TimeDistribution.ofWait(moments, chance).map(whole.beyond(moments)::plus), share)
                : time;
    }
}
