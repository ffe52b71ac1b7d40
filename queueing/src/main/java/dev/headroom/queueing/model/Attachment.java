package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * How a device is reached through shared paths, such as a volume behind an adapter or a network link. The device stays
 * held while it waits for a path (Lazowska et al. 1984, chapter 10). Demands at the device leave that wait out.
 *
 * @param routes the ways to the device; a transfer holds every path resource of one route at once
 * @param transferShare the part of the device's service time for which it needs a route
 * @param transferShares the same, for the workloads that differ
 * @param retryDelay seconds lost each time the route is found busy, such as a disk's rotation; at 0 the device queues
 * @param dynamic whether a transfer takes any free route, not just the one chosen when its request began
 * @param cacheHitRatio share of visits that need only the transfer
 */
public record Attachment(
        List<List<String>> routes,
        double transferShare,
        Map<String, Double> transferShares,
        double retryDelay,
        boolean dynamic,
        double cacheHitRatio) {
    @Internal
    public Attachment {
        routes = routes.stream().map(List::copyOf).toList();
        transferShares = Named.copy(transferShares);
    }

    /** A device with one route, through all of {@code paths}. */
    public static Attachment through(List<String> paths, double transferShare) {
        return new Attachment(List.of(paths), transferShare, Map.of(), 0, false, 0);
    }

    /** Adds another way to the device. */
    public Attachment orThrough(List<String> paths) {
        List<List<String>> more = new ArrayList<>(routes);
        more.add(paths);
        return new Attachment(more, transferShare, transferShares, retryDelay, dynamic, cacheHitRatio);
    }

    public Attachment withTransferShare(String workload, double share) {
        return new Attachment(
                routes, transferShare, Named.with(transferShares, workload, share), retryDelay, dynamic, cacheHitRatio);
    }

    public Attachment withRetryDelay(double seconds) {
        return new Attachment(routes, transferShare, transferShares, seconds, dynamic, cacheHitRatio);
    }

    public Attachment withDynamic(boolean value) {
        return new Attachment(routes, transferShare, transferShares, retryDelay, value, cacheHitRatio);
    }

    public Attachment withCacheHitRatio(double value) {
        return new Attachment(routes, transferShare, transferShares, retryDelay, dynamic, value);
    }

    public double transferShareOf(String workload) {
        return transferShares.getOrDefault(workload, transferShare);
    }
}
