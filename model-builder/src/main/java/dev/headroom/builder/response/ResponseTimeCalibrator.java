package dev.headroom.builder.response;

import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.model.ResponseTimeCalibration;
import dev.headroom.builder.model.ResponseTimeCalibration.Terms;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.response.HiddenQueueSearch.Found;
import dev.headroom.builder.response.HiddenQueueSearch.Verdict;
import dev.headroom.builder.response.ResponseTable.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Adds to the demands what response times show: plain delay, the queueing that is felt, and any hidden queue. */
public final class ResponseTimeCalibrator {
    private static final double LEAST_AWAITED = 0.01;

    private ResponseTimeCalibrator() {}

    public static FittedSystem calibrate(FittedSystem uncalibrated, WindowHistory history) {
        ResponseTable table =
                ResponseTable.of(uncalibrated, LoadLevelGrouping.of(uncalibrated, history, Thresholds.LOAD_LEVELS));
        Optional<Verdict> verdict = HiddenQueueSearch.examine(table)
                .filter(queue -> limits(queue.found().queue(), uncalibrated));
        Optional<Found> proven = verdict.filter(Verdict::proven).map(Verdict::found);
        ResponseTable rest = proven.map(queue -> queue.explain(table)).orElse(table);
        QueueingShareFit felt = QueueingShareFit.fit(rest, QueueingShareFit.supported(rest));
        return uncalibrated.with(new ResponseTimeCalibration(
                terms(uncalibrated, table, felt),
                felt.poolQueueing(),
                proven.map(Found::queue).orElse(null),
                verdict.filter(queue -> !queue.proven())
                        .map(queue -> queue.found().queue())
                        .orElse(null)));
    }

    /** A queue that would fill well after a measured resource sets no limit, and felt queueing can stand for it. */
    private static boolean limits(HiddenQueue queue, FittedSystem fit) {
        double[] throughput = fit.usual().throughput();
        return fit.busiestFirst().stream()
                .limit(1)
                .allMatch(station -> queue.utilization(throughput)
                        > 0.9 * (fit.usualUtilization(station) - fit.of(station).background()));
    }

    private static List<Terms> terms(FittedSystem fit, ResponseTable table, QueueingShareFit felt) {
        List<Terms> workloads = new ArrayList<>();
        for (int c = 0; c < table.cells().size(); c++) {
            double constant = felt.constant()[c];
            double service = RegressionSums.of(table.cells().get(c), Cell::service, Cell::service)
                    .meanX();
            double awaited = service > 0 ? Statistics.clamp(1 + constant / service, LEAST_AWAITED, 1) : 1;
            double queueing = fit.usual().closed(c) ? 1 : felt.queueing()[c] / awaited;
            workloads.add(new Terms(Math.max(0, constant), 1, queueing, awaited));
        }
        return workloads;
    }
}
