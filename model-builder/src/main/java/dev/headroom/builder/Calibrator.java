package dev.headroom.builder;

import dev.headroom.builder.Calibration.Terms;
import dev.headroom.builder.HiddenQueueSearch.Found;
import dev.headroom.builder.HiddenQueueSearch.Verdict;
import dev.headroom.builder.ResponseTable.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Adds to the demands what response times show: plain delay, the queueing that is felt, and any hidden queue.
 *
 * @param hidden whether there is a hidden queue
 */
record Calibrator(FeltQueueing.Detail detail, boolean hidden) {
    static final int LEVELS = 12;

    private static final double LEAST_AWAITED = 0.01;

    /** A calibrated fit, with the choice of terms that its evidence supports. */
    record Chosen(Calibrator terms, Fit fit) {}

    static Chosen choose(Fit uncalibrated, WindowHistory history) {
        ResponseTable table = table(uncalibrated, history);
        Optional<Verdict> verdict = HiddenQueueSearch.examine(table)
                .filter(queue -> limits(queue.found().queue(), uncalibrated));
        Optional<Found> found = verdict.filter(Verdict::proven).map(Verdict::found);
        ResponseTable rest = found.map(queue -> queue.explain(table)).orElse(table);
        Calibrator terms = new Calibrator(FeltQueueing.supported(rest), found.isPresent());
        Calibration calibration = terms.calibrate(uncalibrated, table, found).calibration();
        if (verdict.isPresent() && found.isEmpty()) {
            calibration = calibration.suspecting(verdict.get().found().queue());
        }
        return new Chosen(terms, Tails.match(uncalibrated.with(calibration), history));
    }

    /** Fits the same terms to other evidence. */
    Fit calibrate(Fit uncalibrated, WindowHistory history) {
        ResponseTable table = table(uncalibrated, history);
        return calibrate(uncalibrated, table, hidden ? new HiddenQueueSearch(table).best(table) : Optional.empty());
    }

    /** A queue that would fill well after a measured resource sets no limit, and felt queueing can stand for it. */
    private static boolean limits(HiddenQueue queue, Fit fit) {
        double[] throughput = fit.usual().throughput();
        return fit.busiestFirst().stream()
                .limit(1)
                .allMatch(station -> queue.utilization(throughput)
                        > 0.9 * (fit.usualUtilization(station) - fit.of(station).background()));
    }

    private static ResponseTable table(Fit fit, WindowHistory history) {
        return ResponseTable.of(fit, Levels.of(fit, history, LEVELS));
    }

    private Fit calibrate(Fit fit, ResponseTable table, Optional<Found> found) {
        FeltQueueing felt =
                FeltQueueing.fit(found.map(queue -> queue.explain(table)).orElse(table), detail);
        List<Terms> workloads = new ArrayList<>();
        for (int c = 0; c < table.cells().size(); c++) {
            double constant = felt.constant()[c];
            double service = LineSums.of(table.cells().get(c), Cell::service, Cell::service)
                    .meanX();
            double awaited = service > 0 ? Statistics.clamp(1 + constant / service, LEAST_AWAITED, 1) : 1;
            double queueing = fit.usual().closed(c) ? 1 : felt.queueing()[c] / awaited;
            workloads.add(new Terms(Math.max(0, constant), 1, queueing, awaited));
        }
        return fit.with(new Calibration(
                workloads, felt.poolQueueing(), found.map(Found::queue).orElse(null), null));
    }
}
