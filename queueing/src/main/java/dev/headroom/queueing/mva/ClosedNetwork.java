package dev.headroom.queueing.mva;

import java.util.Arrays;

/** A closed separable network: classes of users, who pause and then visit stations. */
public final class ClosedNetwork {
    /** Keeps a class that neither pauses nor visits anything finite. */
    private static final double LEAST_PAUSE = 1e-30;

    final double[] users;
    final double[] pause;
    final double[][] demands;
    final ServiceRates[] rates;

    /**
     * @param users by class, each above 0
     * @param pause think time and plain delays, by class
     * @param demands by class and then station
     * @param rates by station, from {@link ServiceRates#beside}
     */
    public ClosedNetwork(double[] users, double[] pause, double[][] demands, ServiceRates[] rates) {
        this.users = users.clone();
        this.pause = new double[users.length];
        this.demands = new double[users.length][rates.length];
        this.rates = rates.clone();
        for (int c = 0; c < users.length; c++) {
            this.pause[c] = Math.max(pause[c], LEAST_PAUSE);
            for (int k = 0; k < rates.length; k++) {
                this.demands[c][k] = demands[c][k] * rates[k].share();
                this.pause[c] += demands[c][k] * rates[k].rest();
            }
        }
    }

    boolean loadDependent() {
        return Arrays.stream(rates).anyMatch(station -> station.length() > 1);
    }

    /** The solution of a network. */
    public final class Means {
        final double[] throughput = new double[users.length];
        final double[][] stretch = new double[users.length][rates.length];
        final double[] outside = new double[rates.length];
        boolean converged = true;

        public double throughput(int workload) {
            return throughput[workload];
        }

        /** Residence time per second of demand. */
        public double stretch(int workload, int station) {
            return stretch[workload][station] * rates[station].share() + rates[station].rest();
        }

        /** The same for a request that arrives from outside. */
        public double outsideStretch(int station) {
            return outside[station] * rates[station].share() + rates[station].rest();
        }

        public boolean converged() {
            return converged;
        }
    }
}
