package dev.headroom.ingest.window.assembly;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which nodes and zones a resource's replicas run on. The keys are expansions of {@link Part#NODE}. */
record NodePlacement(Map<String, Double> replicas, Set<String> zones, Map<String, Double> idle) {
    private static final String SEPARATOR = "\\|";

    private record Node(String name, String host, String zone) {
        static Node of(String key) {
            String[] parts = key.split(SEPARATOR, -1);
            if (parts.length < 3) {
                return new Node("", "", "");
            }
            int port = parts[1].lastIndexOf(':');
            return new Node(parts[0], port < 0 ? parts[1] : parts[1].substring(0, port), parts[2]);
        }

        /** node_exporter knows a node only by its address, which some clusters replace with its name. */
        boolean is(Node other) {
            boolean unnamed = other.name.isEmpty() || name.isEmpty();
            return unnamed ? other.host.equals(host) || other.host.equals(name) : other.name.equals(name);
        }
    }

    @Nullable
    Double largestNodeShare() {
        return largestShare(node -> node.name().isEmpty() ? node.host() : node.name());
    }

    @Nullable
    Double largestZoneShare() {
        List<Node> known = zones.stream().map(Node::of).toList();
        return largestShare(node ->
                known.stream().filter(node::is).map(Node::zone).findFirst().orElse(""));
    }

    /** Over the nodes that have a replica. One that is not measured counts like the others, and all unmeasured give infinity. */
    double idleCores() {
        if (idle.isEmpty()) {
            return Double.POSITIVE_INFINITY;
        }
        List<Node> nodes = replicas.keySet().stream().map(Node::of).toList();
        Map<Node, Double> measured = new LinkedHashMap<>();
        idle.forEach((key, cores) -> nodes.stream()
                .filter(node -> node.is(Node.of(key)))
                .findFirst()
                .ifPresent(node -> measured.merge(node, cores, Math::max)));
        return measured.isEmpty()
                ? Double.POSITIVE_INFINITY
                : measured.values().stream().mapToDouble(cores -> cores).sum() * nodes.size() / measured.size();
    }

    /** Null unless the place of every replica is known. */
    private @Nullable Double largestShare(Function<Node, String> place) {
        Map<String, Double> counts = new TreeMap<>();
        replicas.forEach((key, count) -> counts.merge(place.apply(Node.of(key)), count, Double::sum));
        double all = counts.values().stream().mapToDouble(count -> count).sum();
        return all > 0 && !counts.containsKey("") ? Double.valueOf(Collections.max(counts.values()) / all) : null;
    }
}
