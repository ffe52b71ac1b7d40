package dev.headroom.queueing.mva;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;

/**
 * Exact mean value analysis (Lazowska et al. 1984, Algorithms 6.2 and 7.2). Fractional users are a weighted mean of
 * the whole populations around them (section 6.2).
 */
final class ExactMva {

    private ExactMva() {}

    static double cost(double[] users, double[] lengths) {
        double points = PopulationLattice.size(users);
        double stations = lengths.length + 1;
        double longest = Arrays.stream(lengths).max().orElse(1);
        double remembered = users.length < 2 ? 1 : points / (Math.ceil(users[users.length - 1]) + 1);
        if (longest <= 1) {
            return remembered * (stations + users.length + 2) > SeparableSolvers.MOST_DOUBLES || points > 1e9
                    ? Double.POSITIVE_INFINITY
                    : points * users.length * (stations + 4);
        }
        double depth = 1 + Math.log(stations) / Math.log(2);
        double each = 2 * Arrays.stream(lengths).sum() + stations * (users.length < 2 ? 8 : 30);
        return points * (users.length < 2 ? stations + depth : 2 * depth) + remembered * (longest + 2)
                        > SeparableSolvers.MOST_DOUBLES
                ? Double.POSITIVE_INFINITY
                : points * users.length * each * depth;
    }

    static ClosedNetwork.Means solve(ClosedNetwork network) {
        int classes = network.users.length;
        int[] top =
                Arrays.stream(network.users).mapToInt(n -> (int) Math.ceil(n)).toArray();
        PopulationLattice lattice = new PopulationLattice(top);
        List<Corner> corners = corners(network.users);
        TreeSet<Integer> needed = new TreeSet<>();
        for (Corner corner : corners) {
            int index = lattice.index(corner.population);
            needed.add(index);
            for (int c = 0; c < classes; c++) {
                needed.add(index - (corner.population[c] > 0 ? lattice.stride(c) : 0));
            }
        }
        int[] wanted = needed.stream().mapToInt(index -> index).toArray();
        double[][] stretch = !network.loadDependent()
                ? FixedRateMva.stretches(network, lattice, wanted)
                : classes == 1 ? chain(network, top[0], wanted) : Convolution.stretches(network, lattice, wanted);

        ClosedNetwork.Means means = network.new Means();
        for (Corner corner : corners) {
            int index = lattice.index(corner.population);
            accumulate(means.outside, corner.weight, stretch[Arrays.binarySearch(wanted, index)]);
            for (int c = 0; c < classes; c++) {
                if (corner.population[c] > 0) {
                    double[] found = stretch[Arrays.binarySearch(wanted, index - lattice.stride(c))];
                    double cycle = network.pause[c];
                    for (int k = 0; k < found.length; k++) {
                        cycle += network.demands[c][k] * found[k];
                    }
                    double throughput = corner.weight * corner.population[c] / cycle;
                    means.throughput[c] += throughput;
                    accumulate(means.stretch[c], throughput, found);
                }
            }
        }
        for (int c = 0; c < classes; c++) {
            for (int k = 0; k < network.rates.length; k++) {
                means.stretch[c][k] /= means.throughput[c];
            }
        }
        return means;
    }

    private static void accumulate(double[] sums, double weight, double[] values) {
        for (int k = 0; k < sums.length; k++) {
            sums[k] += weight * values[k];
        }
    }

    private static double[][] chain(ClosedNetwork network, int users, int[] wanted) {
        ServiceRates[] rates =
                Arrays.stream(network.rates).map(ServiceRates::ungrouped).toArray(ServiceRates[]::new);
        SingleClassMva chain = new SingleClassMva(network.pause[0], network.demands[0], rates, users);
        double[][] stretch = new double[wanted.length][rates.length];
        for (int i = 0; i < wanted.length; i++) {
            int others = wanted[i];
            Arrays.setAll(stretch[i], k -> chain.stretch(k, others));
        }
        return stretch;
    }

    /** At most one more corner than there are classes: users are rounded up in the order of their fractions. */
    private static List<Corner> corners(double[] users) {
        int[] population = Arrays.stream(users).mapToInt(n -> (int) n).toArray();
        List<Corner> corners = new ArrayList<>();
        double left = 1;
        while (left > 0) {
            int next = 0;
            for (int c = 1; c < users.length; c++) {
                next = users[c] - population[c] > users[next] - population[next] ? c : next;
            }
            double fraction = Math.max(0, users[next] - population[next]);
            if (left > fraction) {
                corners.add(new Corner(population.clone(), left - fraction));
            }
            population[next]++;
            left = fraction;
        }
        return corners;
    }

    private static final class Corner {
        final int[] population;
        final double weight;

        Corner(int[] population, double weight) {
            this.population = population;
            this.weight = weight;
        }
    }
}
