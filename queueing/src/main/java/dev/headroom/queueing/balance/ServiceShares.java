package dev.headroom.queueing.balance;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** How a queue divides its service among those present. */
final class ServiceShares {
    private ServiceShares() {}

    /** Seconds of service each second, for requests given in their order of arrival. None gets more than one server. */
    static double[] speeds(Resource queue, List<Workload> present) {
        int count = present.size();
        double left = queue.rate(count) * (1 - queue.background());
        double most = left / Math.min(count, Math.max(1, queue.servers()));
        double[] speeds = new double[count];
        switch (queue.scheduling()) {
            case PROCESSOR_SHARING -> Arrays.fill(speeds, left / count);
            case FCFS -> {
                int served = (int) Math.min(count, Math.ceil(queue.servers()));
                Arrays.fill(speeds, 0, served, left / served);
            }
            case PRIORITY -> {
                for (int user = 0; user < count; user++) {
                    int priority = present.get(user).priority();
                    long above = present.stream()
                            .filter(other -> other.priority() > priority)
                            .count();
                    long level = present.stream()
                            .filter(other -> other.priority() == priority)
                            .count();
                    double share = (left - above * most) / level;
                    speeds[user] = share < 1e-12 * most ? 0 : Math.min(most, share);
                }
            }
            case WEIGHTED -> {
                double weights = present.stream().mapToDouble(Workload::weight).sum();
                Comparator<Integer> heaviestFirst =
                        Comparator.comparingDouble(user -> -present.get(user).weight());
                for (int user :
                        IntStream.range(0, count).boxed().sorted(heaviestFirst).toList()) {
                    double weight = present.get(user).weight();
                    speeds[user] = Math.min(most, left * weight / Math.max(weight, weights));
                    left -= speeds[user];
                    weights -= weight;
                }
            }
        }
        return speeds;
    }
}
