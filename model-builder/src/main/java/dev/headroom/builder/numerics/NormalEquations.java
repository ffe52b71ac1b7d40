package dev.headroom.builder.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A weighted least-squares problem with a normal prior on each coefficient, solved for coefficients of zero or more.
 *
 * <p>Block principal pivoting (Portugal, Júdice and Vicente 1994): guess which coefficients are zero, solve for the
 * rest, and exchange every wrong guess at once; one at a time if that stops helping, which must end.
 */
final class NormalEquations {
    private final int size;

    /** The lower triangle. */
    private final double[][] gram;

    private final double[] moments;

    NormalEquations(int size) {
        this.size = size;
        gram = new double[size][size];
        moments = new double[size];
    }

    private void add(double[] row, double value, double weight) {
        for (int i = 0; i < size; i++) {
            double scaled = weight * row[i];
            double[] line = gram[i];
            for (int j = 0; j <= i; j++) {
                line[j] += scaled * row[j];
            }
            moments[i] += scaled * value;
        }
    }

    /** Adds observations, four in each pass over the matrix for speed. A negative weight takes an observation out again. */
    void add(double[][] rows, double[] values, double[] weights) {
        int[] weighted =
                IntStream.range(0, rows.length).filter(n -> weights[n] != 0).toArray();
        int n = 0;
        for (; n + 4 <= weighted.length; n += 4) {
            int a = weighted[n];
            int b = weighted[n + 1];
            int c = weighted[n + 2];
            int d = weighted[n + 3];
            double[] rowA = rows[a];
            double[] rowB = rows[b];
            double[] rowC = rows[c];
            double[] rowD = rows[d];
            for (int i = 0; i < size; i++) {
                double scaledA = weights[a] * rowA[i];
                double scaledB = weights[b] * rowB[i];
                double scaledC = weights[c] * rowC[i];
                double scaledD = weights[d] * rowD[i];
                double[] line = gram[i];
                for (int j = 0; j <= i; j++) {
                    line[j] += scaledA * rowA[j] + scaledB * rowB[j] + scaledC * rowC[j] + scaledD * rowD[j];
                }
                moments[i] += scaledA * values[a] + scaledB * values[b] + scaledC * values[c] + scaledD * values[d];
            }
        }
        for (; n < weighted.length; n++) {
            add(rows[weighted[n]], values[weighted[n]], weights[weighted[n]]);
        }
    }

    /** The equations for observations of the given variance at unit weight, joined by the prior. */
    NormalEquations posterior(double variance, Regression.Prior prior) {
        NormalEquations joined = new NormalEquations(size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                joined.gram[i][j] = gram[i][j] / variance;
            }
            double precision = 1 / Statistics.square(prior.deviations()[i]);
            joined.gram[i][i] += precision;
            joined.moments[i] = moments[i] / variance + precision * prior.means()[i];
        }
        return joined;
    }

    double[] solveNonNegative() {
        boolean[] zero = new boolean[size];
        int fewestWrong = size + 1;
        int patience = 3;
        for (int round = 0; ; round++) {
            double[] solution = solve(factor(zero), moments, zero);
            int[] wrong = IntStream.range(0, size)
                    .filter(i -> zero[i] ? wantsToRise(i, solution) : solution[i] < 0)
                    .toArray();
            if (wrong.length == 0 || round > 10 * size) {
                return Arrays.stream(solution).map(value -> Math.max(0, value)).toArray();
            }
            patience = wrong.length < fewestWrong ? 3 : patience - 1;
            fewestWrong = Math.min(fewestWrong, wrong.length);
            for (int n = patience < 0 ? wrong.length - 1 : 0; n < wrong.length; n++) {
                zero[wrong[n]] = !zero[wrong[n]];
            }
        }
    }

    /** The covariance of the coefficients, were they free to be negative. */
    double[][] inverse() {
        boolean[] none = new boolean[size];
        double[][] factor = factor(none);
        double[][] inverse = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] unit = new double[size];
            unit[i] = 1;
            inverse[i] = solve(factor, unit, none);
        }
        return inverse;
    }

    private boolean wantsToRise(int i, double[] solution) {
        double explained = 0;
        for (int j = 0; j < size; j++) {
            explained += gram[Math.max(i, j)][Math.min(i, j)] * solution[j];
        }
        return moments[i] - explained > 1e-10 * Math.abs(moments[i]);
    }

    /** Cholesky's factor, with empty rows and columns for the coefficients left out. */
    private double[][] factor(boolean[] leftOut) {
        double[][] lower = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i && !leftOut[i]; j++) {
                if (!leftOut[j]) {
                    double rest = gram[i][j];
                    for (int k = 0; k < j; k++) {
                        rest -= lower[i][k] * lower[j][k];
                    }
                    lower[i][j] = i == j ? Math.sqrt(Math.max(rest, 1e-14 * Math.abs(gram[i][i]))) : rest / lower[j][j];
                }
            }
        }
        return lower;
    }

    private double[] solve(double[][] lower, double[] right, boolean[] leftOut) {
        double[] x = new double[size];
        for (int i = 0; i < size; i++) {
            x[i] = leftOut[i] ? 0 : (right[i] - Statistics.dot(lower[i], x)) / lower[i][i];
        }
        for (int i = size - 1; i >= 0; i--) {
            if (!leftOut[i]) {
                x[i] /= lower[i][i];
                for (int j = 0; j < i; j++) {
                    x[j] -= lower[i][j] * x[i];
                }
            }
        }
        return x;
    }
}
