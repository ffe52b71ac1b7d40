package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;

/**
 * Open waits at a resource whose servers do not form one queue: replicas behind a balancer, and CPU quotas.
 *
 * <p>Replicas that are chosen at random are independent queues. A quota runs requests at full speed until a period's
 * allowance is spent. It is taken as a token bucket that holds one allowance, whose chance of being empty falls by the
 * utilization with each request that the allowance covers.
 */
final class ReplicaWaits {
    private static final double FULLEST = 1 - 1e-9;

    private ReplicaWaits() {}

    /** The residence time per second of demand, less that of one queue with the same capacity. */
    static double beyondOneQueue(OperatingPoint point, int station) {
        Resource resource = point.layout.resources[station];
        int replicas = resource.replicas();
        if (replicas == 1 && resource.quotaPeriod() == 0) {
            return 0;
        }
        double load = point.total(station) - point.background(station);
        double visits = point.layout.byResource.get(station).stream()
                .mapToDouble(
                        use -> point.throughput[use.workload()] * use.demand().visits())
                .sum();
        double hottest = Math.min(FULLEST, point.total(station) / resource.peakRate());
        double hotShare = resource.hottestLoad() / replicas;
        double stretch = hotShare * stretch(resource.oneReplica(), hottest, load / visits);
        if (replicas > 1) {
            double others = resource.background()
                    + load
                            * (1 - hotShare)
                            / (replicas - 1)
                            / resource.oneReplica().servers();
            stretch += (1 - hotShare) * stretch(resource.oneReplica(), Math.min(hottest, others), load / visits);
        }
        return stretch - point.rates(station).stretch(hottest * resource.peakRate());
    }

    private static double stretch(Resource replica, double utilization, double serviceTime) {
        double busy = utilization * replica.servers();
        double slowed = ServiceRates.of(replica).stretch(busy);
        if (replica.quotaPeriod() == 0) {
            return slowed;
        }
        double cores = Math.floor(replica.servers()) + 1;
        double unthrottled = ServiceRates.of(Resource.of(Resource.Kind.QUEUE).withServers(cores))
                .stretch(busy);
        double throttled = Math.pow(utilization, replica.servers() * replica.quotaPeriod() / serviceTime);
        return unthrottled + throttled * (slowed - unthrottled);
    }
}
