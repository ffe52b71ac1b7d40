package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.queueing.model.Resource.Kind;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code covers}: which pool or lock each resource lies directly under, and which path it lies behind. */
final class ResourceNesting {
    private final Map<String, String> holders = new HashMap<>();
    private final Map<String, String> paths = new HashMap<>();
    private final Map<String, ResourceReading> resources;

    ResourceNesting(Map<String, ResourceReading> resources, WindowHistory history) {
        this.resources = resources;
        // The holder that covers least is the innermost, so it gets the first claim.
        named(Kind.POOL, Kind.LOCK)
                .sorted(Comparator.comparingInt(
                        name -> reach(name, new HashSet<>()).size()))
                .forEach(holder -> covered(holder).stream()
                        .filter(name -> !encloses(name, holder))
                        .forEach(name -> holders.putIfAbsent(name, holder)));
        named(Kind.PATH)
                .sorted(Comparator.comparingDouble(name -> -busy(name, history)))
                .forEach(path -> attach(path, history));
    }

    @Nullable
    String holderOf(String resource) {
        return holders.get(resource);
    }

    @Nullable
    String pathOf(String resource) {
        return paths.get(resource);
    }

    /**
     * A device waits for its busiest path only. Other paths, and those that carry more than their devices could have
     * sent, stay plain queues.
     */
    private void attach(String path, WindowHistory history) {
        List<String> devices = covered(path);
        double sent = devices.stream().mapToDouble(name -> busy(name, history)).sum();
        boolean free = devices.stream()
                .allMatch(name -> !paths.containsKey(name) && reading(name).kind() == Kind.QUEUE);
        if (free && sent >= busy(path, history)) {
            devices.forEach(device -> paths.put(device, path));
        }
    }

    private boolean encloses(String outer, String inner) {
        String next = holders.get(inner);
        return outer.equals(inner) || (next != null && encloses(outer, next));
    }

    private Set<String> reach(String holder, Set<String> seen) {
        covered(holder).stream().filter(seen::add).forEach(name -> reach(name, seen));
        return seen;
    }

    private List<String> covered(String name) {
        return reading(name).covers().stream().filter(resources::containsKey).toList();
    }

    private Stream<String> named(Kind... kinds) {
        return resources.keySet().stream()
                .filter(name -> List.of(kinds).contains(reading(name).kind()));
    }

    private ResourceReading reading(String name) {
        return Objects.requireNonNull(resources.get(name));
    }

    private static double busy(String name, WindowHistory history) {
        return Statistics.mean(history.get(EvidenceColumn.Measure.BUSY.of(name)));
    }
}
