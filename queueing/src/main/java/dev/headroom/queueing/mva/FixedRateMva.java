package dev.headroom.queueing.mva;

/** The recursion of exact mean value analysis where no station's rate depends on its queue. */
final class FixedRateMva {
    private FixedRateMva() {}

    /** Each station's stretch for an arrival that finds each of the wanted populations, which are in order. */
    static double[][] stretches(ClosedNetwork network, PopulationLattice lattice, int[] wanted) {
        int stations = network.rates.length;
        double[][] times = new double[network.users.length][stations];
        for (int c = 0; c < times.length; c++) {
            for (int k = 0; k < stations; k++) {
                times[c][k] = network.demands[c][k] / network.rates[k].peak();
            }
        }
        double[][] found = times.length == 1
                ? oneClass(times[0], network.pause[0], wanted)
                : new PopulationBlocks(times, network.pause, lattice).stretches(wanted);
        for (double[] row : found) {
            for (int k = 0; k < stations; k++) {
                row[k] /= network.rates[k].peak();
            }
        }
        return found;
    }

    private static double[][] oneClass(double[] times, double pause, int[] wanted) {
        double[][] found = new double[wanted.length][times.length];
        double[] residence = new double[times.length];
        double throughput = 0;
        int users = 0;
        for (int i = 0; i < wanted.length; i++) {
            while (users < wanted[i]) {
                throughput = ++users / (pause + step(residence, times, throughput));
            }
            for (int k = 0; k < times.length; k++) {
                found[i][k] = 1 + throughput * residence[k];
            }
        }
        return found;
    }

    private static double step(double[] residence, double[] times, double throughput) {
        for (int k = 0; k < times.length; k++) {
            residence[k] = times[k] * (1 + throughput * residence[k]);
        }
        return UnrolledSums.of(residence);
    }
}
