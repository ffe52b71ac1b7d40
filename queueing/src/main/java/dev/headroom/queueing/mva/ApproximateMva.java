package dev.headroom.queueing.mva;

import dev.headroom.queueing.transform.FixedPoint;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Mean value analysis at one population. An arrival is taken to find the mean queue less its own part of it
 * (Schweitzer; Lazowska et al. 1984, Algorithms 6.3 and 7.3). Chandy and Neuse's Linearizer adds how each user's part
 * changes when one user is removed.
 */
final class ApproximateMva {
    private static final double TOLERANCE = 1e-9;
    private static final double ROUGH = 2e-7;
    private static final int CORRECTIONS = 3;

    private final ClosedNetwork network;
    private final double[] users;
    private final double[] absent;
    private final int stations;
    private final int[] variable;
    private final double[] slowness;

    // By class and per user, so that a class with no users still has them.
    private final double[][] part;
    private final double[] ratePerUser;
    // By class: what is added to the queue and to the load that an arrival finds.
    private final double[][] moreQueue;
    private final double[][] moreLoad;

    private final double[][] stretch;
    private final double[] queue;
    private final double[] assumed;
    private final double[] load;
    private boolean converged;

    /** Schweitzer takes a whole user away even from a fraction of one. */
    private ApproximateMva(ClosedNetwork network, double[] users, boolean wholeUser) {
        this.network = network;
        this.users = users;
        this.absent =
                Arrays.stream(users).map(n -> wholeUser ? 1 : Math.min(1, n)).toArray();
        this.stations = network.rates.length;
        this.variable = IntStream.range(0, stations)
                .filter(k -> network.rates[k].length() > 1)
                .toArray();
        this.slowness = Arrays.stream(network.rates)
                .mapToDouble(rates -> 1 / rates.peak())
                .toArray();
        this.part = new double[users.length][stations];
        this.ratePerUser = new double[users.length];
        this.moreQueue = new double[users.length][stations];
        this.moreLoad = new double[users.length][stations];
        this.stretch = new double[users.length][stations];
        this.queue = new double[stations];
        this.assumed = new double[stations];
        this.load = new double[stations];
    }

    static ClosedNetwork.Means schweitzer(ClosedNetwork network) {
        ApproximateMva mva = new ApproximateMva(network, network.users, true);
        mva.settle(TOLERANCE);
        return mva.means();
    }

    static ClosedNetwork.Means linearizer(ClosedNetwork network) {
        ApproximateMva full = new ApproximateMva(network, network.users, false);
        full.settle(ROUGH);
        ApproximateMva[] fewer = new ApproximateMva[network.users.length];
        for (int c = 0; c < fewer.length; c++) {
            double[] users = network.users.clone();
            users[c] -= full.absent[c];
            fewer[c] = new ApproximateMva(network, users, false);
            fewer[c].restore(full.state());
        }
        for (int round = 1; round <= CORRECTIONS; round++) {
            for (int j = 0; j < fewer.length; j++) {
                fewer[j].settle(ROUGH);
            }
            full.learn(fewer);
            full.settle(round == CORRECTIONS ? TOLERANCE : ROUGH);
        }
        return full.means();
    }

    /** Sets the corrections of this population and of each smaller one from the differences between them. */
    private void learn(ApproximateMva[] fewer) {
        for (int c = 0; c < users.length; c++) {
            Arrays.fill(moreQueue[c], 0);
            Arrays.fill(moreLoad[c], 0);
            for (int i = 0; i < users.length; i++) {
                addChange(fewer[c], i, fewer[c].users[i], moreQueue[c], moreLoad[c]);
            }
            for (int j = 0; j < users.length; j++) {
                System.arraycopy(moreQueue[c], 0, fewer[j].moreQueue[c], 0, stations);
                System.arraycopy(moreLoad[c], 0, fewer[j].moreLoad[c], 0, stations);
                double gone = Math.min(absent[j], fewer[c].users[j]);
                addChange(fewer[c], j, -gone, fewer[j].moreQueue[c], fewer[j].moreLoad[c]);
            }
        }
    }

    private void addChange(ApproximateMva fewer, int workload, double times, double[] toQueue, double[] toLoad) {
        for (int k = 0; k < stations; k++) {
            toQueue[k] += times * (fewer.part[workload][k] - part[workload][k]);
        }
        for (int k : variable) {
            toLoad[k] += times * (fewer.ratePerUser[workload] - ratePerUser[workload]) * network.demands[workload][k];
        }
    }

    /** Sweeps alone are cheapest and nearly always enough; the driver takes over where they creep or swing. */
    private void settle(double tolerance) {
        total();
        converged = false;
        QueueMomentum momentum = new QueueMomentum(queue);
        for (int sweeps = variable.length == 0 ? 1000 : 100; sweeps > 0 && !converged; sweeps--) {
            converged = sweep(tolerance);
            if (!converged && variable.length == 0) {
                momentum.push(assumed, queue);
            }
        }
        if (!converged) {
            UnaryOperator<double[]> step = state -> {
                restore(state);
                sweep(tolerance);
                return state();
            };
            FixedPoint fixed = FixedPoint.find(state(), step, 10 * tolerance, 5000);
            restore(fixed.values());
            sweep(tolerance);
            converged = fixed.converged();
        }
    }

    /** Returns whether no queue changed by more than the tolerance times itself. */
    private boolean sweep(double tolerance) {
        for (int c = 0; c < users.length; c++) {
            double[] own = part[c];
            double[] found = stretch[c];
            double[] more = moreQueue[c];
            double[] demands = network.demands[c];
            double gone = absent[c];
            for (int k = 0; k < stations; k++) {
                found[k] = slowness[k] * Math.abs(1 + queue[k] + more[k] - gone * own[k]);
            }
            double everyone = variable.length == 0 ? 0 : UnrolledSums.of(users) + 1 - gone;
            for (int k : variable) {
                double busy = load[k] + moreLoad[c][k] - gone * ratePerUser[c] * demands[k];
                found[k] = network.rates[k].stretchOnArrival(found[k] / slowness[k] - 1, busy, everyone);
            }
            for (int k = 0; k < stations; k++) {
                own[k] = demands[k] * found[k];
            }
            double rate = 1 / (network.pause[c] + UnrolledSums.of(own));
            ratePerUser[c] = rate;
            for (int k = 0; k < stations; k++) {
                own[k] *= rate;
            }
        }
        System.arraycopy(queue, 0, assumed, 0, stations);
        total();
        for (int k = 0; k < stations; k++) {
            if (!(Math.abs(queue[k] - assumed[k]) <= tolerance * (queue[k] + 1e-9))) {
                return false;
            }
        }
        return true;
    }

    private void total() {
        Arrays.fill(queue, 0);
        Arrays.fill(load, 0);
        for (int c = 0; c < users.length; c++) {
            double[] own = part[c];
            double count = users[c];
            for (int k = 0; k < stations; k++) {
                queue[k] += count * own[k];
            }
            for (int k : variable) {
                load[k] += count * ratePerUser[c] * network.demands[c][k];
            }
        }
    }

    private double[] state() {
        double[] state = Arrays.copyOf(ratePerUser, users.length * (stations + 1));
        for (int c = 0; c < users.length; c++) {
            System.arraycopy(part[c], 0, state, users.length + c * stations, stations);
        }
        return state;
    }

    private void restore(double[] state) {
        System.arraycopy(state, 0, ratePerUser, 0, users.length);
        for (int c = 0; c < users.length; c++) {
            System.arraycopy(state, users.length + c * stations, part[c], 0, stations);
        }
        total();
    }

    private ClosedNetwork.Means means() {
        ClosedNetwork.Means means = network.new Means();
        for (int c = 0; c < users.length; c++) {
            means.throughput[c] = users[c] * ratePerUser[c];
            means.stretch[c] = stretch[c];
        }
        for (int k = 0; k < stations; k++) {
            means.outside[k] = network.rates[k].stretchOnArrival(queue[k], load[k], UnrolledSums.of(users) + 1);
        }
        means.converged = converged;
        return means;
    }
}
