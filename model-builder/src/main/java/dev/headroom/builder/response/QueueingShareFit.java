package dev.headroom.builder.response;

import static dev.headroom.builder.numerics.Statistics.clamp;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.response.ResponseTable.Cell;
import java.util.List;

/**
 * Response times as a constant plus a share of the theoretical wait. Arrivals smoother than Poisson's make the share
 * smaller than 1, bursts make it larger, and a scheduler that favours short requests makes it differ by workload.
 *
 * @param constant by workload; negative where demands exceed the response time
 */
record QueueingShareFit(double[] constant, double[] queueing, double poolQueueing) {

    /** In order of the number of terms. */
    enum Detail {
        THEORY,
        SHARED,
        BY_WORKLOAD
    }

    /** Adds terms only as far as they predict levels left out of the fit. */
    static Detail supported(ResponseTable table) {
        double[] errors = new double[Detail.values().length];
        for (int level = 0; level < table.levels().size(); level++) {
            ResponseTable others = table.without(level);
            CommonLine line = CommonLine.of(others);
            for (Detail detail : Detail.values()) {
                errors[detail.ordinal()] += fit(others, line, detail).misfit(table, level);
            }
        }
        Detail best = Detail.THEORY;
        double least = Double.POSITIVE_INFINITY;
        for (Detail detail : Detail.values()) {
            if (errors[detail.ordinal()] < 0.93 * least) {
                best = detail;
                least = errors[detail.ordinal()];
            }
        }
        return best;
    }

    /**
     * Excess against waits, with one slope for all workloads.
     *
     * @param dispersion how much noisier the cells are than their weights say, judged by each workload's own line
     */
    private record CommonLine(RegressionSums sums, double dispersion) {
        static CommonLine of(ResponseTable table) {
            RegressionSums all = RegressionSums.NONE;
            double own = 0;
            for (List<Cell> cells : table.cells()) {
                RegressionSums line = RegressionSums.of(cells, Cell::waits, Cell::excess);
                all = all.plus(line);
                own += line.misfit(clamp(line.slope(1, 10, 1), 0, Thresholds.MOST_FELT_QUEUEING));
            }
            double freedom = Math.max(1, table.size() - table.workloadsTimed() - 1);
            return new CommonLine(all, Math.max(1, own / freedom));
        }
    }

    static QueueingShareFit fit(ResponseTable table, Detail detail) {
        return fit(table, CommonLine.of(table), detail);
    }

    private static QueueingShareFit fit(ResponseTable table, CommonLine common, Detail detail) {
        double dispersion = common.dispersion();
        double shared = detail == Detail.THEORY
                ? 1
                : clamp(
                        common.sums().slope(1, Thresholds.FELT_QUEUEING_DEVIATION, dispersion),
                        Thresholds.LEAST_FELT_QUEUEING,
                        Thresholds.MOST_FELT_QUEUEING);
        int size = table.cells().size();
        QueueingShareFit fit = new QueueingShareFit(new double[size], Statistics.filled(size, shared), shared);
        for (int c = 0; c < size; c++) {
            RegressionSums line = RegressionSums.of(
                    table.cells().get(c), Cell::queueWait, cell -> cell.excess() - shared * cell.poolWait());
            if (detail == Detail.BY_WORKLOAD) {
                fit.queueing[c] = clamp(
                        line.slope(shared, Thresholds.FELT_QUEUEING_DEVIATION, dispersion),
                        Thresholds.LEAST_FELT_QUEUEING,
                        Thresholds.MOST_FELT_QUEUEING);
            }
            fit.constant[c] = line.intercept(fit.queueing[c]);
        }
        return fit;
    }

    /** The measurement less the prediction. */
    private double residual(int workload, Cell cell) {
        return cell.excess()
                - constant[workload]
                - queueing[workload] * cell.queueWait()
                - poolQueueing * cell.poolWait();
    }

    /** The chi-square of one level, where no miss counts for more than half of the measurement. */
    double misfit(ResponseTable table, int level) {
        double misfit = 0;
        for (int c = 0; c < constant.length; c++) {
            for (Cell cell : table.cells().get(c)) {
                if (cell.level() == level) {
                    misfit += cell.weight()
                            * Statistics.square(Math.min(Math.abs(residual(c, cell)), cell.measured() / 2));
                }
            }
        }
        return misfit;
    }
}
