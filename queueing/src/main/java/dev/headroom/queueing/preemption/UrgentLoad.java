package dev.headroom.queueing.preemption;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.Arrays;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The urgent requests at a queue, as a birth-death process with a few phases that lower priorities see.
 *
 * <p>A phase is a number of servers taken, or a group of such numbers where there are many. The last two phases are the
 * stall, in which all servers are taken. They match three moments of its length.
 */
public final class UrgentLoad {
    private static final int MOST_GROUPS = 12;
    private static final int MOST_SERVERS = 100_000;
    /** More users than this are taken to be an open stream. */
    private static final int MOST_USERS = 1000;

    private static final double FULLEST = 1 - 1e-9;
    private static final double RAREST = 1e-30;

    // By phase: its probability, the rates to its neighbours, and the servers that it leaves.
    final double[] chance;
    final double[] up;
    final double[] down;
    final double[] free;

    private final double servers;
    /** Seconds of demand that one server does per second. */
    private final double speed;

    private double residualStall;

    /**
     * @param utilization the share of the queue that urgent requests take
     * @param visit the mean seconds of demand of an urgent visit
     * @param users how many can be there at once; infinite for open workloads
     */
    public UrgentLoad(Resource queue, double utilization, double visit, double users) {
        servers = Math.max(1, queue.servers());
        speed = queue.peakRate() * (1 - queue.background()) / servers;
        double busy = servers * Math.max(RAREST, Math.min(FULLEST, utilization / (1 - queue.background())));
        int full = (int) Math.ceil(servers);
        int width = (full + MOST_GROUPS - 1) / MOST_GROUPS;
        int groups = (full + width - 1) / width;
        chance = new double[groups + 2];
        up = new double[groups + 2];
        down = new double[groups + 2];
        free = new double[groups + 2];
        double[] present = users > MOST_USERS + servers ? ofStream(busy) : ofUsers(busy, Math.max(users, 1.01 * busy));
        double[] departures = new double[groups + 2];
        for (int taken = 0; taken < full; taken++) {
            int group = taken / width;
            chance[group] += present[taken];
            free[group] += present[taken] * (servers - taken);
            departures[group] += taken % width == 0 ? present[taken] * taken / width : 0;
        }
        Arrays.setAll(free, phase -> phase < groups ? free[phase] / chance[phase] : 0);
        splitStall(present, users > MOST_USERS + servers ? busy / servers : 0, departures);
        for (int phase = 1; phase < chance.length; phase++) {
            up[phase - 1] = departures[phase] * speed / visit / chance[phase - 1];
            down[phase] = departures[phase] * speed / visit / chance[phase];
        }
        residualStall *= visit / speed;
    }

    /** Whether a queue is small enough to be solved so. A larger one is all but never stalled, unless it is overloaded. */
    public static boolean canStall(Resource queue) {
        return queue.servers() <= MOST_SERVERS;
    }

    /** The probability of each number present. The last is that of all servers being taken and none waiting. */
    private double[] ofStream(double busy) {
        return probabilities((int) Math.ceil(servers), Math.log(busy), Double.POSITIVE_INFINITY, busy / servers);
    }

    /** The same up to all users, who return at the rate that keeps so many servers busy. */
    private double[] ofUsers(double busy, double users) {
        int most = (int) Math.ceil(Math.max(users, servers));
        UnivariateFunction excess = logRate -> {
            double[] present = probabilities(most, logRate, users, 0);
            double taken = 0;
            double idle = 0;
            for (int n = 0; n <= most; n++) {
                taken += present[n] * Math.min(n, servers);
                idle += present[n] * Math.max(0, servers - n);
            }
            return Math.log(taken / busy * (servers - busy) / idle);
        };
        double low = Math.log(busy / users) - 1;
        double high = low + 30;
        boolean between = excess.value(low) < 0 && excess.value(high) > 0;
        return probabilities(
                most,
                between ? new BrentSolver(1e-14, 1e-13).solve(1000, excess, low, high, low + 1) : low + 1,
                users,
                0);
    }

    /** Beyond the last, each probability is {@code ratio} times the one before. */
    private double[] probabilities(int most, double logRate, double users, double ratio) {
        double[] present = new double[most + 1];
        double heaviest = 0;
        for (int n = 1; n <= most; n++) {
            double away = Double.isFinite(users) ? Math.max(0, users - n + 1) : 1;
            present[n] = present[n - 1] + logRate + Math.log(away / Math.min(n, servers));
            heaviest = Math.max(heaviest, present[n]);
        }
        double total = 0;
        for (int n = 0; n <= most; n++) {
            present[n] = Math.max(RAREST, Math.exp(present[n] - heaviest));
            total += n < most ? present[n] : present[n] / (1 - ratio);
        }
        for (int n = 0; n <= most; n++) {
            present[n] /= total;
        }
        return present;
    }

    /** Fills in the two phases of the stall, from the mean time that it lasts with each number present, in visits. */
    private void splitStall(double[] present, double ratio, double[] departures) {
        int full = (int) Math.ceil(servers);
        double[] atLeast = new double[present.length + 1];
        for (int n = present.length - 1; n >= full; n--) {
            atLeast[n] = atLeast[n + 1] + present[n] / (1 - ratio);
        }
        double stalled = atLeast[full];
        double shortest = stalled / present[full] / servers;
        double further = stalled * ratio / (1 - ratio) * shortest;
        double square = further * (1 + ratio) / (1 - ratio) * shortest;
        double longer = 0;
        for (int n = full + 1; n < present.length; n++) {
            longer += atLeast[n] / present[n] / servers;
            further += present[n] * longer;
            square += present[n] * longer * longer;
        }
        int deep = chance.length - 1;
        chance[deep] = square > 0 ? further / square * further : RAREST * stalled;
        chance[deep - 1] = stalled - chance[deep];
        departures[deep] = chance[deep] * (square > 0 ? further / square : servers);
        departures[deep - 1] = present[full] * servers;
        residualStall = shortest + further / stalled;
    }

    int phases() {
        return chance.length;
    }

    /** The share of the time in which urgent requests have every server. */
    public double stalled() {
        return chance[chance.length - 2] + chance[chance.length - 1];
    }

    /** The mean seconds for which a stall goes on from a random moment in it. */
    public double restOfStall() {
        return residualStall;
    }

    /** The share of the time in a stall that a request loses, if it can do so many seconds of other work meanwhile. */
    public double lostBeside(double seconds) {
        return residualStall / (residualStall + seconds);
    }

    /**
     * The share of a newcomer's wait for stalls that a request is spared if it was served so many seconds ago. The less time
     * there is between stalls, the sooner the next one has begun.
     */
    public double sparedAfter(double seconds) {
        return lostBeside(seconds / (1 - stalled()));
    }

    /** The rates that are left to 1, 2 and so on other requests in a phase that is no stall. */
    ServiceRates leftIn(int phase) {
        double[] rates = new double[(int) Math.ceil(free[phase])];
        Arrays.setAll(rates, n -> speed * Math.min(n + 1, free[phase]));
        return ServiceRates.of(rates);
    }

    /** The same on average over all phases, which is exact where urgent visits are short. */
    public double[] meanRatesLeft() {
        double[] rates = new double[(int) Math.ceil(servers)];
        for (int phase = 0; phase < chance.length; phase++) {
            for (int n = 0; n < rates.length; n++) {
                rates[n] += chance[phase] * speed * Math.min(n + 1, free[phase]);
            }
        }
        return rates;
    }
}
