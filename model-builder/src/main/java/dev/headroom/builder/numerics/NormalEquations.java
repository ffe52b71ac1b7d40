package dev.headroom.builder.numerics;

import java.util.Arrays;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;

/**
 * A weighted least-squares problem with a normal prior on each coefficient, solved for coefficients of zero or more.
 *
 * <p>Block principal pivoting (Portugal, Júdice and Vicente 1994): guess which coefficients are zero, solve for the
 * rest, and exchange every wrong guess at once; one at a time if that stops helping, which must end.
 */
final class NormalEquations {
    private static final double LEAST_RIDGE = 1e-14;

    private final int size;

    /** The lower triangle. */
    private final double[][] gram;

    private final double[] moments;

    NormalEquations(int size) {
        this.size = size;
        gram = Statistics.zeros(size, size);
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
        int[] weighted = Statistics.indices(rows.length, n -> weights[n] != 0);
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
            double[] solution = solveWithout(zero);
            int[] wrong = Statistics.indices(size, i -> zero[i] ? wantsToRise(i, solution) : solution[i] < 0);
            if (wrong.length == 0 || round > 10 * size) {
                Arrays.setAll(solution, i -> Math.max(0, solution[i]));
                return solution;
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
        return size == 0
                ? new double[0][]
                : factor(Statistics.indices(size, i -> true), 0).getInverse().getData();
    }

    private boolean wantsToRise(int i, double[] solution) {
        double explained = 0;
        for (int j = 0; j < size; j++) {
            explained += gram[Math.max(i, j)][Math.min(i, j)] * solution[j];
        }
        return moments[i] - explained > 1e-10 * Math.abs(moments[i]);
    }

    private double[] solveWithout(boolean[] zero) {
        int[] free = Statistics.indices(size, i -> !zero[i]);
        double[] solution = new double[size];
        if (free.length > 0) {
            double[] solved = factor(free, 0)
                    .solve(new ArrayRealVector(Statistics.pick(moments, free), false))
                    .toArray();
            for (int i = 0; i < free.length; i++) {
                solution[free[i]] = solved[i];
            }
        }
        return solution;
    }

    /**
     * Factors the equations of some coefficients, given in rising order. Columns in proportion under a vague prior can be
     * singular to rounding, and then the diagonal is raised by the least share of itself that helps.
     */
    private DecompositionSolver factor(int[] free, double ridge) {
        double[][] matrix = Statistics.zeros(free.length, free.length);
        for (int i = 0; i < free.length; i++) {
            double[] line = gram[free[i]];
            for (int j = 0; j < i; j++) {
                matrix[i][j] = line[free[j]];
                matrix[j][i] = line[free[j]];
            }
            matrix[i][i] = Math.max(Double.MIN_NORMAL, Math.abs(line[free[i]])) * (1 + ridge);
        }
        try {
            return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 0, 0).getSolver();
        } catch (MathIllegalArgumentException singular) {
            // This ends, at the latest when the diagonal is infinite.
            return factor(free, Math.max(LEAST_RIDGE, 100 * ridge));
        }
    }
}
