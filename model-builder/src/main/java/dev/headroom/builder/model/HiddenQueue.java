package dev.headroom.builder.model;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.queueing.model.Resource;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A queue that no metric shows. The model calls it {@code unobserved}.
 *
 * @param demands seconds, by workload
 * @param queueing the share of the theoretical wait that is felt: 0.5 where service times are constant
 * @param low with {@code high}, the capacity's 90% interval, as multiples of the capacity that these figures give
 */
public record HiddenQueue(Shape shape, double[] demands, double queueing, double low, double high, Source source) {
    static final String NAME = ResourceOutlook.UNOBSERVED;

    public enum Source {
        /** Response times bend upward. */
        INFERRED,
        /** Throughput was seen to stop. */
        SATURATED,
        /** Requests beyond some throughput were seen to fail. */
        REFUSING,
        /** Requests mostly wait, and must hold something meanwhile. */
        PRESUMED
    }

    public double utilization(double[] throughput) {
        return Statistics.dot(demands, throughput) / (shape.servers * shape.stages);
    }

    public HiddenQueue withInterval(double lowEnd, double highEnd) {
        return new HiddenQueue(shape, demands, queueing, lowEnd, highEnd, source);
    }

    public HiddenQueue withCapacityTimes(double factor) {
        return new HiddenQueue(
                shape, Arrays.stream(demands).map(demand -> demand / factor).toArray(), queueing, low, high, source);
    }

    /**
     * How the queue fills: abruptly with many servers, gradually with several stages. Equal stages in a row behave as
     * one queue whose speedup follows Amdahl's law.
     *
     * @param longest the number present beyond which no further speedup is claimed
     */
    public record Shape(int servers, int stages, int longest) {
        Resource resource() {
            List<Double> speedup = stages == 1
                    ? List.of()
                    : IntStream.rangeClosed(1, longest)
                            .mapToObj(n -> Math.rint(1000.0 * n * stages / (n + stages - 1)) / 1000)
                            .toList();
            return Resource.of(Resource.Kind.QUEUE).withServers(servers).withSpeedup(speedup);
        }
    }
}
