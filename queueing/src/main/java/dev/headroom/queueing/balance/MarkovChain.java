package dev.headroom.queueing.balance;

import java.util.Arrays;

/** The rates between states, added in order of the state that they leave, and the probabilities that balance them. */
public final class MarkovChain {
    private static final int MOST_FOR_ELIMINATION = 500;
    private static final double TOLERANCE = 1e-12;
    private static final long MOST_OPERATIONS = 400_000_000;

    private int[] from = new int[64];
    private int[] to = new int[64];
    private double[] rates = new double[64];
    private int moves;

    public void add(int source, int target, double rate) {
        if (source == target) {
            return;
        }
        if (moves == rates.length) {
            from = Arrays.copyOf(from, 2 * moves);
            to = Arrays.copyOf(to, 2 * moves);
            rates = Arrays.copyOf(rates, 2 * moves);
        }
        from[moves] = source;
        to[moves] = target;
        rates[moves++] = rate;
    }

    /** Fills in the probability of each state, and returns whether they balance. */
    public boolean balance(double[] probabilities) {
        return (probabilities.length <= MOST_FOR_ELIMINATION && eliminate(probabilities)) || relax(probabilities);
    }

    /** Grassmann, Taksar and Heyman's elimination, which never subtracts. It fails if some state is left for good. */
    private boolean eliminate(double[] probabilities) {
        int states = probabilities.length;
        double[][] matrix = new double[states][states];
        for (int move = 0; move < moves; move++) {
            matrix[from[move]][to[move]] += rates[move];
        }
        for (int last = states - 1; last > 0; last--) {
            double leaving = Arrays.stream(matrix[last], 0, last).sum();
            if (leaving == 0) {
                return false;
            }
            for (int row = 0; row < last; row++) {
                matrix[row][last] /= leaving;
                double through = matrix[row][last];
                for (int column = 0; through > 0 && column < last; column++) {
                    matrix[row][column] += through * matrix[last][column];
                }
            }
        }
        probabilities[0] = 1;
        for (int state = 1; state < states; state++) {
            for (int row = 0; row < state; row++) {
                probabilities[state] += probabilities[row] * matrix[row][state];
            }
            normalize(probabilities);
        }
        return Double.isFinite(probabilities[0]);
    }

    /** Gauss and Seidel's iteration, a little damped so that it cannot go round in a cycle. */
    private boolean relax(double[] probabilities) {
        int states = probabilities.length;
        double[] leaving = new double[states];
        double[] inflow = new double[states];
        int[] first = new int[states + 1];
        Arrays.fill(probabilities, 1.0 / states);
        for (int move = 0; move < moves; move++) {
            leaving[from[move]] += rates[move];
            inflow[to[move]] += rates[move] / states;
            first[from[move] + 1]++;
        }
        Arrays.parallelPrefix(first, Integer::sum);
        for (long sweep = 0; sweep * (moves + states) < MOST_OPERATIONS; sweep++) {
            double moved = 0;
            double total = 0;
            for (int step = 0; step < states; step++) {
                int state = sweep % 2 == 0 ? step : states - 1 - step;
                double change =
                        leaving[state] == 0 ? 0 : 0.95 * (inflow[state] / leaving[state] - probabilities[state]);
                probabilities[state] += change;
                for (int move = first[state]; move < first[state + 1]; move++) {
                    inflow[to[move]] += change * rates[move];
                }
                moved += Math.abs(change);
                total += probabilities[state];
            }
            if (moved <= TOLERANCE * total) {
                normalize(probabilities);
                return true;
            }
        }
        normalize(probabilities);
        return false;
    }

    private static void normalize(double[] probabilities) {
        double total = Arrays.stream(probabilities).sum();
        Arrays.setAll(probabilities, state -> Math.max(0, probabilities[state] / total));
    }
}
