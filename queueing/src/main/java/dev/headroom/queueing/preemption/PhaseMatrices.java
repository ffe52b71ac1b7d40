package dev.headroom.queueing.preemption;

/** Arithmetic on the small square matrices of rates and probabilities between phases. */
final class PhaseMatrices {
    private PhaseMatrices() {}

    /**
     * The mean time spent in each phase before leaving, by the phase of entry. It is the inverse of a matrix whose
     * diagonal is never formed by subtraction, so that rates of very different sizes lose nothing, as they would in a
     * general solver.
     *
     * @param moves the rates between phases; the diagonal is ignored
     * @param exits the rate of leaving from each phase
     */
    static double[][] timesBeforeExit(double[][] moves, double[] exits) {
        int size = exits.length;
        double[][] rates = new double[size][];
        double[][] times = new double[size][size];
        double[] leaving = exits.clone();
        for (int i = 0; i < size; i++) {
            rates[i] = moves[i].clone();
            times[i][i] = 1;
        }
        for (int pivot = size - 1; pivot >= 0; pivot--) {
            double out = leaving[pivot];
            for (int j = 0; j < pivot; j++) {
                out += rates[pivot][j];
            }
            leaving[pivot] /= out;
            for (int j = 0; j < size; j++) {
                rates[pivot][j] = j < pivot ? rates[pivot][j] / out : 0;
                times[pivot][j] /= out;
            }
            for (int i = 0; i < size; i++) {
                double through = rates[i][pivot];
                if (through != 0) {
                    leaving[i] += through * leaving[pivot];
                    addTo(rates[i], through, rates[pivot]);
                    addTo(times[i], through, times[pivot]);
                }
            }
        }
        return times;
    }

    static void addTo(double[] sums, double factor, double[] values) {
        for (int j = 0; j < sums.length; j++) {
            sums[j] += factor * values[j];
        }
    }

    static double[][] product(double[][] left, double[][] right) {
        double[][] product = new double[left.length][];
        for (int i = 0; i < left.length; i++) {
            product[i] = product(left[i], right);
        }
        return product;
    }

    static double[] product(double[] row, double[][] matrix) {
        double[] product = new double[row.length];
        for (int i = 0; i < row.length; i++) {
            addTo(product, row[i], matrix[i]);
        }
        return product;
    }

    /** The matrix with each column multiplied by its own factor, and all by a common one. */
    static double[][] scaled(double[][] matrix, double factor, double[] byColumn) {
        double[][] scaled = new double[matrix.length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < matrix.length; j++) {
                scaled[i][j] = matrix[i][j] * factor * byColumn[j];
            }
        }
        return scaled;
    }

    static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }

    static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}
