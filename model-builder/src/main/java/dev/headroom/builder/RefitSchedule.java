package dev.headroom.builder;

import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.contracts.Stagger;
import java.util.Arrays;

/**
 * Says when the evidence has changed enough to be worth a refit: it has grown by a good part, holds loads outside those
 * fitted, or has been replaced whole. The schedule never looks at whether the last fit validated.
 *
 * @param fitted the windows that the last fit had
 * @param lightest with {@code heaviest}, the range of their throughputs, counted at the busiest replica's rate
 * @param since the windows that have come since
 * @param outside how many of those were outside the range
 */
record RefitSchedule(int fitted, double lightest, double heaviest, int since, int outside) {
    static final RefitSchedule NEVER_FITTED = new RefitSchedule(0, 0, 0, 0, 0);

    /** The windows over which a fleet's routine refits are spread. */
    private static final int SPREAD = Thresholds.WINDOWS_KEPT / 4;

    /**
     * The schedule after a fit.
     *
     * @param fitted the windows since the system last changed
     */
    static RefitSchedule after(WindowHistory history, int fitted) {
        double[] loads = loads(history);
        return new RefitSchedule(
                fitted, Statistics.quantile(loads, 0), Statistics.largest(loads, Thresholds.WINDOWS_FOR_EVENT), 0, 0);
    }

    RefitSchedule with(WindowHistory latest) {
        double load = loads(latest)[0];
        boolean unseen = load > Thresholds.NEW_LOAD * heaviest || load < lightest / Thresholds.NEW_LOAD;
        return new RefitSchedule(fitted, lightest, heaviest, since + 1, outside + (unseen ? 1 : 0));
    }

    boolean due(String system) {
        double growth = fitted < Thresholds.AMPLE_WINDOWS ? Thresholds.MORE_EVIDENCE : Thresholds.MUCH_MORE_EVIDENCE;
        return outside >= Thresholds.WINDOWS_FOR_EVENT
                || since >= (fitted < Thresholds.WINDOWS_KEPT ? growth * fitted : longestWait(system));
    }

    /** About the windows that replace the evidence. It differs by system, or a fleet that started together would always be refitted together. */
    static long longestWait(String system) {
        return Thresholds.WINDOWS_KEPT - SPREAD / 2 + Stagger.within(SPREAD, system);
    }

    private static double[] loads(WindowHistory history) {
        double[] throughput = new double[history.size()];
        double[] hottest = Statistics.filled(history.size(), 1);
        history.places().forEach((variable, place) -> {
            double[] column = history.columns()[place];
            if (variable.measure() == Measure.THROUGHPUT) {
                Arrays.setAll(throughput, i -> throughput[i] + Statistics.orZero(column[i]));
            } else if (variable.measure() == Measure.HOT_LOAD) {
                Arrays.setAll(hottest, i -> Math.max(hottest[i], Statistics.orZero(column[i])));
            }
        });
        Arrays.setAll(throughput, i -> throughput[i] * hottest[i]);
        return throughput;
    }
}
