package dev.headroom.queueing.mva;

import java.util.Arrays;

/** The recursion of exact mean value analysis where no station's rate depends on its queue. */
final class FixedRates {
    private FixedRates() {}

    /** Each station's stretch for an arrival that finds each of the wanted populations, which are in order. */
    static double[][] stretches(Network network, Lattice lattice, int[] wanted) {
        int stations = network.rates.length;
        double[][] times = new double[network.users.length][stations];
        for (int c = 0; c < times.length; c++) {
            for (int k = 0; k < stations; k++) {
                times[c][k] = network.demands[c][k] / network.rates[k].peak();
            }
        }
        double[][] found = times.length == 1
                ? oneClass(times[0], network.pause[0], wanted)
                : severalClasses(times, network.pause, lattice, wanted);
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
        return Sums.of(residence);
    }

    /**
     * Only one class's cycle is summed at each population. Throughputs are ratios of normalizing constants, so those of
     * the other classes follow from that one and from earlier populations.
     */
    private static double[][] severalClasses(double[][] times, double[] pause, Lattice lattice, int[] wanted) {
        int stations = times[0].length;
        int memory = lattice.memory();
        double[][] found = new double[wanted.length][];
        // A row holds one more than each queue, and then each throughput.
        double[][] rows = new double[memory][stations + times.length];
        Arrays.fill(rows[0], 0, stations, 1);
        int[] population = new int[times.length];
        int slot = 0;
        for (int index = 0, next = 0; next < wanted.length; index++) {
            if (index > 0) {
                lattice.advance(population);
                slot = slot + 1 == memory ? 0 : slot + 1;
                solve(times, pause, population, lattice, rows, slot);
            }
            if (index == wanted[next]) {
                found[next++] = Arrays.copyOf(rows[slot], stations);
            }
        }
        return found;
    }

    private static void solve(
            double[][] times, double[] pause, int[] population, Lattice lattice, double[][] rows, int slot) {
        int stations = times[0].length;
        int first = 0;
        while (population[first] == 0) {
            first++;
        }
        double[] row = rows[slot];
        double[] lessFirst = earlier(rows, slot - lattice.stride(first));
        double[] time = times[first];
        double cycle = pause[first];
        for (int k = 0; k < stations; k++) {
            cycle += time[k] * lessFirst[k];
        }
        double pace = population[first] / cycle;
        row[stations + first] = pace;
        for (int k = 0; k < stations; k++) {
            row[k] = 1 + pace * time[k] * lessFirst[k];
        }
        for (int c = first + 1; c < times.length; c++) {
            if (population[c] > 0) {
                double[] less = earlier(rows, slot - lattice.stride(c));
                double[] own = times[c];
                double throughput = pace * (lessFirst[stations + c] / less[stations + first]);
                row[stations + c] = throughput;
                for (int k = 0; k < stations; k++) {
                    row[k] += throughput * own[k] * less[k];
                }
            }
        }
    }

    private static double[] earlier(double[][] rows, int slot) {
        return rows[slot < 0 ? slot + rows.length : slot];
    }
}
