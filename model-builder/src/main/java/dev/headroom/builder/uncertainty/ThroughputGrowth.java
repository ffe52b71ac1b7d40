package dev.headroom.builder.uncertainty;

import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.TrafficMeasures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Throughput that has kept growing by the same power of the number of users, as under group commit or on a disk that gains from a
 * deeper queue. One queue would have brought a knee, so a queue that is fitted to such growth fills too early.
 *
 * @param throughput at the most users seen
 */
record ThroughputGrowth(double throughput, double power) {
    private record Step(double users, double throughput) {
        double powerSince(Step lighter) {
            return Math.log(throughput / lighter.throughput) / Math.log(users / lighter.users);
        }
    }

    /** Empty unless the three heaviest numbers of users show such growth. */
    static Optional<ThroughputGrowth> in(SystemStructure structure, WindowHistory history) {
        double[] users = TrafficMeasures.users(structure, history);
        double[] throughput = TrafficMeasures.throughput(structure, history);
        List<Step> steps = new ArrayList<>();
        for (double most = Double.POSITIVE_INFINITY; users != null && steps.size() < 3; ) {
            double limit = most;
            double top = Statistics.largest(
                    Arrays.stream(users).filter(count -> count <= limit).toArray(), Thresholds.WINDOWS_FOR_EVENT);
            if (!(top > 0)) {
                break;
            }
            int[] alike = IntStream.range(0, users.length)
                    .filter(i -> Math.abs(Math.log(users[i] / top)) < Math.log(Thresholds.LIKE_LOAD))
                    .toArray();
            steps.add(new Step(
                    Statistics.median(Statistics.pick(users, alike)),
                    Statistics.median(Statistics.pick(throughput, alike))));
            most = top / Thresholds.DISTINCT_USERS;
        }
        if (steps.size() < 3) {
            return Optional.empty();
        }
        double power = Math.min(1, steps.get(0).powerSince(steps.get(1)));
        return power > 0 && power >= Thresholds.UNBROKEN_GROWTH * steps.get(1).powerSince(steps.get(2))
                ? Optional.of(new ThroughputGrowth(steps.get(0).throughput, power))
                : Optional.empty();
    }

    double afterDoublings(int doublings) {
        return throughput * Math.pow(2, power * doublings);
    }
}
