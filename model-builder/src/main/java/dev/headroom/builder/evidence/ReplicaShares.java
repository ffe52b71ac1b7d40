package dev.headroom.builder.evidence;

import dev.headroom.builder.policy.Thresholds;
import dev.headroom.contracts.window.Window;
import java.util.Map;
import java.util.TreeMap;

/**
 * How each resource's load is shared among its replicas, smoothed by name. The busiest replica of any one window is
 * mostly the one that chance favoured; only one that stays busier fills first.
 */
public record ReplicaShares(Map<String, Map<String, Share>> resources) {
    public static final ReplicaShares NONE = new ReplicaShares(Map.of());

    /** A replica's busy time as a multiple of an even share, with its variance between windows. */
    public record Share(double mean, double variance, int windows) {
        Share after(double share) {
            int count = Math.min(windows + 1, (int) Math.round(1 / Thresholds.SHARE_SMOOTHING));
            double step = share - mean;
            return new Share(mean + step / count, (1 - 1.0 / count) * (variance + step * step / count), count);
        }

        boolean provenHot() {
            return windows >= Thresholds.WINDOWS_FOR_RESOURCE
                    && mean - 1 > Thresholds.IMBALANCE_PROOF * Math.sqrt(variance / windows);
        }
    }

    public ReplicaShares after(Window window) {
        Map<String, Map<String, Share>> next = new TreeMap<>();
        window.resources().forEach((resource, reading) -> {
            Map<String, Share> known = resources.getOrDefault(resource, Map.of());
            if (known.isEmpty() && reading.replicas().size() <= 1) {
                return;
            }
            double even = reading.replicas().values().stream()
                    .mapToDouble(replica -> WindowObservation.measured(replica.busy()))
                    .average()
                    .orElse(0);
            Map<String, Share> shares = new TreeMap<>();
            if (even > 0 && reading.replicas().size() > 1) {
                reading.replicas()
                        .forEach((name, replica) -> shares.put(
                                name,
                                known.getOrDefault(name, new Share(1, 0, 0)).after(replica.busy() / even)));
            } else if (reading.replicas().size() != 1) {
                shares.putAll(known);
            }
            if (!shares.isEmpty()) {
                next.put(resource, shares);
            }
        });
        return new ReplicaShares(next);
    }

    /** The busiest replica's multiple of an even share, or 1 where chance explains it. */
    double imbalance(String resource) {
        return resources.getOrDefault(resource, Map.of()).values().stream()
                .filter(Share::provenHot)
                .mapToDouble(Share::mean)
                .max()
                .orElse(1);
    }
}
