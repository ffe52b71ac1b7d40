package dev.headroom.builder.model;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.structure.OperatingLoad;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What response times add to the demands.
 *
 * @param poolQueueing the share of the theoretical wait for pools and locks that is felt
 * @param suspected a hidden queue that would explain the response times, as bursts also would; it is not in the model
 */
public record ResponseTimeCalibration(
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
    public record Terms(double delay, double delayVariability, double queueing, double awaited) {
        static final Terms NONE = new Terms(0, 1, 1, 1);
    }

    static ResponseTimeCalibration none(int workloads) {
        return new ResponseTimeCalibration(Collections.nCopies(workloads, Terms.NONE), 1, null, null);
    }

    /** Mean requests in plain delay at a load. */
    public double waiting(OperatingLoad load) {
        return Statistics.dot(workloads.stream().mapToDouble(Terms::delay).toArray(), load.throughput());
    }

    /** With another hidden queue, whose service is taken out of the plain delay. */
    public ResponseTimeCalibration hiding(HiddenQueue queue) {
        List<Terms> terms = new ArrayList<>();
        for (Terms old : workloads) {
            int c = terms.size();
            double delay = old.delay + (hidden == null ? 0 : hidden.demands()[c]) - queue.demands()[c];
            terms.add(new Terms(Math.max(0, delay), old.delayVariability, old.queueing, old.awaited));
        }
        return new ResponseTimeCalibration(terms, poolQueueing, queue, null);
    }

    /** With a hidden queue that fills at a load: the one already inferred, or one in which the plain delay is spent. */
    public ResponseTimeCalibration limitedAt(OperatingLoad load, double low, double high, HiddenQueue.Source source) {
        HiddenQueue queue = hidden;
        if (queue == null || queue.source() == HiddenQueue.Source.PRESUMED) {
            double[] demands = IntStream.range(0, workloads.size())
                    .mapToDouble(c -> workloads.get(c).delay + (hidden == null ? 0 : hidden.demands()[c]) + 1e-9)
                    .toArray();
            int servers = (int) Math.max(1, Statistics.dot(demands, load.throughput()));
            queue = new HiddenQueue(new HiddenQueue.Shape(servers, 1, 1), demands, 1, 1, 1, source);
        }
        double[] demands =
                queue.withCapacityTimes(queue.utilization(load.throughput())).demands();
        return hiding(new HiddenQueue(queue.shape(), demands, queue.queueing(), low, high, source));
    }

    /** As clients have it, who feel at least the theoretical wait wherever the service's timer starts. */
    public ResponseTimeCalibration feelingEveryQueue() {
        List<Terms> terms = workloads.stream()
                .map(old -> new Terms(old.delay, old.delayVariability, Math.max(1, old.queueing), 1))
                .toList();
        return new ResponseTimeCalibration(terms, Math.max(1, poolQueueing), hidden, suspected);
    }
}
