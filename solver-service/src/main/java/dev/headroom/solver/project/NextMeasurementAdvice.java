package dev.headroom.solver.project;

import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Words the one measurement that would narrow the capacity's interval most. Headroom never makes it itself. */
final class NextMeasurementAdvice {
    /** The share of capacity up to which a trial is advised. Beyond it, a small error means a long queue. */
    private static final double HEAVIEST_TRIAL = 0.75;

    /** A trial must pass the loads already seen by this factor to tell anything. */
    private static final double WORTHWHILE = 1.15;

    private static final int WINDOWS = 10;

    private NextMeasurementAdvice() {}

    /** Null where saturation has been seen, and nothing is left to settle. */
    static @Nullable String of(SolvedBaseline solved, List<ObjectiveOutlook> objectives, double windowSeconds) {
        Baseline.Confidence confidence = solved.baseline().confidence();
        if (confidence == null || confidence.remedy() != null || confidence.saturationSeen()) {
            return confidence == null ? null : confidence.remedy();
        }
        double factor = HEAVIEST_TRIAL * solved.capacity().loadFactor();
        for (ObjectiveOutlook objective : objectives) {
            factor = objective.breaksAt() == null
                    ? factor
                    : Math.min(factor, objective.breaksAt().low());
        }
        double throughput = factor * solved.currentThroughput();
        if (throughput < WORTHWHILE * confidence.demonstrated()) {
            return "Live traffic has shown all that it safely can. Only a load test to saturation would narrow this further.";
        }
        long minutes = Math.max(1, Math.round(WINDOWS * windowSeconds / 60));
        String duration = minutes > 120
                ? " for " + Math.round(minutes / 60.0) + " hours"
                : " for " + minutes + (minutes == 1 ? " minute" : " minutes");
        String safety = objectives.isEmpty()
                ? " Get there in steps, and stop if it slows."
                : " The objectives should hold at that load; get there in steps, and stop if they do not.";
        Resource bottleneck =
                solved.model().resources().get(solved.capacity().bottleneck().orElse(""));
        // One replica can be given no more than a good part of all the traffic that there is.
        if (bottleneck != null
                && factor > 1
                && factor * bottleneck.hottestLoad() <= HEAVIEST_TRIAL * bottleneck.replicas()) {
            return "Send one replica " + RoundedNumbers.times(factor * bottleneck.hottestLoad())
                    + " an even share of the current traffic" + duration + "." + safety;
        }
        return "Run it at " + RoundedNumbers.number(throughput) + " requests/s" + duration + "." + safety;
    }
}
