package dev.headroom.contracts.projection;

import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One resource, now and as load grows.
 *
 * @param utilization per server, by the model at the current load; null without a baseline
 * @param measuredUtilization in the last window
 * @param fillsAt the load at which it would fill if nothing else did; null if it never does
 * @param shares each workload's part of its use, from 0 to 1; the rest is background
 * @param requiredServers the fewest that meet the objectives at the current load; null where servers are no remedy
 * @param replicas with {@code requiredReplicas}, the same counts in replicas; null where they are not told apart
 */
public record ResourceOutlook(
        String name,
        Resource.Kind kind,
        @Nullable Double servers,
        @Nullable Double utilization,
        @Nullable Double measuredUtilization,
        @Nullable Estimate fillsAt,
        Map<String, Double> shares,
        @Nullable Double requiredServers,
        @Nullable Integer replicas,
        @Nullable Integer requiredReplicas) {

    /** The name of a queue that response times prove and no metric shows. */
    public static final String UNOBSERVED = "unobserved";

    public ResourceOutlook {
        shares = Named.numbers(shares);
    }

    /** What relieves this resource, as a sentence. */
    public String remedy() {
        if (name.equals(UNOBSERVED)) {
            return "Look for a pool, lock or downstream service that has no metric, and add it to headroom.yaml.";
        }
        String user = shares.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(most -> ", or cut what " + most.getKey() + " asks of it ("
                        + RoundedNumbers.percent(most.getValue()) + " of its use)")
                .orElse("");
        String spoken = ResourceNames.inSentence(name);
        return switch (kind) {
            case LOCK -> "Shorten the work done while " + spoken + " is held" + user + ". More servers will not help.";
            case POOL -> "Enlarge " + spoken + user + ".";
            case PATH -> "Add bandwidth to " + spoken + user + ".";
            case QUEUE, DELAY ->
                (replicas != null && replicas > 1 ? "Add replicas to " : "Add capacity to ") + spoken + user + ".";
        };
    }
}
