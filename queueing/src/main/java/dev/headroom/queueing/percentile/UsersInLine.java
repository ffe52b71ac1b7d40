package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;

/**
 * How a limited number of users narrows the wait at a queue or pool that serves in order. Those who stand in line bring no more work, so a long line
 * is pulled back. Times are those that the whole queue takes, and arrivals count as endlessly many users.
 */
final class UsersInLine {
    /** The share of a saturated queue's variance that is put down to the number waiting, however much their lengths vary. */
    private static final double LEAST_FROM_COUNT = 0.1;

    private double utilization;
    /** How much of that load falls away for each further second of waiting, as the users are held up. */
    private double selfLimiting;
    /** The sum over the loads, each times the share of its users or of its pool's slots that are at the queue. */
    private double present;

    // Sums over the work in line: of each visit's variance over its mean, of its mean rest, and of that rest times the
    // share who are away.
    private double lengths;
    private double rests;
    private double restsOfThoseAway;

    /**
     * Adds one kind of visit.
     *
     * @param stay the mean time from joining the line to leaving the queue
     * @param visitRate of one user
     * @param atQueue the share of its users, or of its pool's slots, that are at the queue
     */
    void add(double load, Moments visit, double stay, double visitRate, double atQueue) {
        if (!(load > 0)) {
            return;
        }
        double rest = visit.square() / visit.mean() / 2;
        utilization += load;
        selfLimiting += load * visitRate;
        present += load * atQueue;
        lengths += load * stay * Math.max(0, visit.variance()) / visit.mean();
        rests += load * stay * rest;
        restsOfThoseAway += load * stay * rest * (1 - atQueue);
    }

    double utilization() {
        return utilization;
    }

    /** The share of the users who are at the queue, weighted by their load. */
    double presentShare() {
        return present / utilization;
    }

    /**
     * The most that one visit can add to a wait, however long it is. It takes only one of the servers, and the users' cycle then lengthens until
     * the others keep up.
     */
    double mostBehindOneVisit(double servers) {
        return servers > 1 && selfLimiting > 0 ? utilization / selfLimiting / (servers - 1) : Double.POSITIVE_INFINITY;
    }

    /**
     * The variance of the number of rests that make up a wait, were the queue saturated. Its work is then a diffusion, which the arriving visits
     * stir and the users who run out pull back. What the rests' own lengths add to the wait is left out.
     */
    double saturatedVariance(Moments rest, double count) {
        double ofWork = utilization * utilization / selfLimiting / rest.mean();
        double ofLengths = count * (rest.square() / rest.mean() / rest.mean() - 1);
        return ofWork > 0 ? Math.max(ofWork - ofLengths, LEAST_FROM_COUNT * ofWork) : Double.POSITIVE_INFINITY;
    }

    /** The variance of the whole wait in a saturated line, given the mean rest of a visit. It is infinite among arrivals. */
    double saturatedWaitVariance(double rest) {
        return utilization * utilization / selfLimiting * rest * varianceLeft();
    }

    /**
     * The share of that diffusion's variance that is left when many of the users are in line. Each of those is then waited for just once, so
     * only the length of its visit is a matter of chance. Equal exponential visits leave all of it.
     */
    double varianceLeft() {
        double left = (lengths * presentShare() + restsOfThoseAway) / rests;
        return left < 1 ? left : 1;
    }
}
