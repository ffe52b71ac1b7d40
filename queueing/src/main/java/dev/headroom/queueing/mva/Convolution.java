package dev.headroom.queueing.mva;

import java.util.Arrays;

/**
 * Several classes at load-dependent stations, exactly (Lazowska et al. 1984, chapter 20). As in {@link SingleClassMva},
 * stations are added one at a time so that nothing is subtracted; normalizing constants are kept as logarithms.
 */
final class Convolution {
    private final ClosedNetwork network;
    private final PopulationLattice lattice;
    private final int[] wanted;
    private final double[][] found;

    private Convolution(ClosedNetwork network, PopulationLattice lattice, int[] wanted) {
        this.network = network;
        this.lattice = lattice;
        this.wanted = wanted;
        this.found = new double[wanted.length][network.rates.length];
    }

    /** Each station's stretch for an arrival that finds each of the wanted populations, which are in order. */
    static double[][] stretches(ClosedNetwork network, PopulationLattice lattice, int[] wanted) {
        double[] pausing = new double[lattice.size()];
        int[] population = new int[network.users.length];
        for (int index = 1; index < pausing.length; index++) {
            lattice.advance(population);
            int c = 0;
            while (population[c] == 0) {
                c++;
            }
            pausing[index] = pausing[index - lattice.stride(c)] + Math.log(network.pause[c] / population[c]);
        }
        Convolution convolution = new Convolution(network, lattice, wanted);
        convolution.addEachLast(pausing, 0, network.rates.length);
        return convolution.found;
    }

    private void addEachLast(double[] without, int from, int to) {
        if (to - from == 1) {
            add(without, from, true);
            return;
        }
        int middle = (from + to) / 2;
        addEachLast(addAll(without, middle, to), from, middle);
        addEachLast(addAll(without, from, middle), middle, to);
    }

    private double[] addAll(double[] without, int from, int to) {
        double[] with = without;
        for (int k = from; k < to; k++) {
            with = add(with, k, false);
        }
        return with;
    }

    /** A row holds the chances of 0 to length - 1 present, then the chance of more, then their part of the queue. */
    private double[] add(double[] without, int station, boolean last) {
        ServiceRates rates = network.rates[station];
        int length = rates.length();
        double[] logDemand = Arrays.stream(network.demands)
                .mapToDouble(row -> Math.log(row[station]))
                .toArray();
        double[] with = new double[without.length];
        double[][] rows = new double[lattice.memory()][length + 2];
        int[] population = new int[logDemand.length];
        int next = 0;
        for (int index = 0; index < with.length; index++) {
            double scale = without[index];
            for (int c = 0; c < population.length; c++) {
                if (population[c] > 0) {
                    scale = Math.max(scale, with[index - lattice.stride(c)] + logDemand[c]);
                }
            }
            double[] row = rows[index % rows.length];
            Arrays.fill(row, 0);
            for (int c = 0; c < population.length; c++) {
                if (population[c] > 0 && network.demands[c][station] > 0) {
                    int before = index - lattice.stride(c);
                    join(row, rows[before % rows.length], Math.exp(with[before] + logDemand[c] - scale));
                }
            }
            row[0] = Math.exp(without[index] - scale);
            with[index] = scale + Math.log(normalize(row, rates));
            if (last && next < wanted.length && index == wanted[next]) {
                double stretch = (row[length] + row[length + 1]) / rates.peak();
                for (int j = 0; j < length; j++) {
                    stretch += row[j] * (j + 1) / rates.at(j + 1);
                }
                found[next++][station] = stretch;
            }
            lattice.advance(population);
        }
        return with;
    }

    private static void join(double[] row, double[] before, double weight) {
        int length = row.length - 2;
        for (int j = 1; j <= length; j++) {
            row[j] += weight * before[j - 1];
        }
        row[length] += weight * before[length];
        row[length + 1] += weight * (length * before[length - 1] + before[length] + before[length + 1]);
    }

    private static double normalize(double[] row, ServiceRates rates) {
        double total = row[0];
        for (int j = 1; j < row.length; j++) {
            row[j] /= rates.at(j);
            total += j < row.length - 1 ? row[j] : 0;
        }
        double scale = 1 / total;
        for (int j = 0; j < row.length; j++) {
            row[j] = row[j] < 1e-280 ? 0 : row[j] * scale;
        }
        return total;
    }
}
