package dev.headroom.builder;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What response times add to the demands.
 *
 * @param poolQueueing the share of the theoretical wait for pools and locks that is felt
 * @param suspected a hidden queue that would explain the response times, as bursts also would; it is not in the model
 */
record Calibration(
        List<Terms> workloads,
        double poolQueueing,
        @Nullable HiddenQueue hidden,
        @Nullable HiddenQueue suspected) {
    /**
     * One workload's terms.
     *
     * @param delay seconds that no resource accounts for and that do not grow with load
     * @param delayVariability the delay's squared coefficient of variation
     * @param queueing the share of the theoretical wait that is felt
     * @param awaited the share of the demands that delays the answer; below 1 where they exceed the response time
     */
    record Terms(double delay, double delayVariability, double queueing, double awaited) {
        static final Terms NONE = new Terms(0, 1, 1, 1);
    }

    static Calibration none(int workloads) {
        return new Calibration(Collections.nCopies(workloads, Terms.NONE), 1, null, null);
    }

    Calibration suspecting(HiddenQueue queue) {
        return new Calibration(workloads, poolQueueing, hidden, queue);
    }
}
