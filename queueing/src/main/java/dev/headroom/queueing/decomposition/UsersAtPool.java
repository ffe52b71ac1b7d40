package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.mva.ServiceRates;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * Splits a user's time at a pool into the wait to get in and the time inside. The separable network gives only their sum. Users run out, so the
 * number that one of them finds there is taken to be that of a finite source, whose rate is set to give that sum.
 */
final class UsersAtPool {
    /** More users give the same split. */
    private static final int MOST_USERS = 1000;

    private static final double WIDEST_LOG_RATE = 40;
    private static final int MOST_EVALUATIONS = 1000;

    private final ServiceRates rates;
    private final double full;
    private final int others;

    /** In units of the time of a holder who is alone. */
    private record Stay(double whole, double waiting) {}

    /** @param full the number that it holds */
    UsersAtPool(ServiceRates rates, double full, double users) {
        this.rates = rates;
        this.full = full;
        others = (int) Math.ceil(Math.min(users, MOST_USERS + full)) - 1;
    }

    /** The part of a stretch at the pool that is spent in waiting. */
    double waitingPart(double stretch) {
        UnivariateFunction excess = logRate -> stay(logRate).whole - stretch;
        boolean attainable =
                others + 1 > full && excess.value(-WIDEST_LOG_RATE) < 0 && excess.value(WIDEST_LOG_RATE) > 0;
        if (!attainable) {
            return Math.max(0, stretch - full / rates.peak());
        }
        return stay(new BrentSolver(1e-14, 1e-13).solve(MOST_EVALUATIONS, excess, -WIDEST_LOG_RATE, WIDEST_LOG_RATE, 0))
                .waiting;
    }

    /** @param logRate of a user's arrivals, as a share of that at which all of them would just keep the pool full */
    private Stay stay(double logRate) {
        double rate = Math.exp(logRate) * rates.peak() / others;
        double weight = 1;
        double mass = 0;
        double whole = 0;
        double waiting = 0;
        for (int found = 0; found <= others && weight > 1e-18 * mass; found++) {
            mass += weight;
            whole += weight * (found + 1) / rates.at(found + 1);
            waiting += weight * Math.max(0, found + 1 - full) / rates.peak();
            weight *= rate * (others - found) / rates.at(found + 1);
            if (weight > 1e100) {
                mass /= weight;
                whole /= weight;
                waiting /= weight;
                weight = 1;
            }
        }
        return new Stay(whole / mass, waiting / mass);
    }
}
