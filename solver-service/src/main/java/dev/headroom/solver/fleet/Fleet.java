package dev.headroom.solver.fleet;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The latest projection and the alerts of every system. Safe to feed and to read from any thread. */
public final class Fleet {
    private static final int ALERTS_KEPT = 500;

    private final Map<String, Projection> projections = new ConcurrentHashMap<>();
    private final Map<String, List<Alert>> alerts = new ConcurrentHashMap<>();

    /** What {@code analyze --json} prints. */
    public record Analysis(int version, Map<String, SystemView> systems) {}

    public void accept(Projection projection) {
        projections.put(projection.system(), projection);
    }

    /** A resolution replaces its firing. Beyond a bound, the oldest resolved alert is dropped. */
    public void accept(Alert alert) {
        alerts.compute(alert.system(), (system, known) -> {
            List<Alert> all = new ArrayList<>(known == null ? List.of() : known);
            int same = IntStream.range(0, all.size())
                    .filter(i -> all.get(i).startsAt().equals(alert.startsAt())
                            && all.get(i).identity().equals(alert.identity()))
                    .findFirst()
                    .orElse(-1);
            if (same >= 0) {
                all.set(same, alert);
            } else {
                all.add(alert);
            }
            if (all.size() > ALERTS_KEPT) {
                all.remove(all.stream()
                        .filter(old -> old.endsAt() != null)
                        .findFirst()
                        .orElse(all.get(0)));
            }
            return List.copyOf(all);
        });
    }

    public Optional<SystemView> system(String name) {
        return Optional.ofNullable(projections.get(name)).map(this::view);
    }

    /** Least headroom first, and those without an answer last. */
    public List<SystemView> systems() {
        return projections.values().stream()
                .sorted(Comparator.comparingDouble(Fleet::headroom).thenComparing(Projection::system))
                .map(this::view)
                .toList();
    }

    public Analysis analysis() {
        Map<String, SystemView> byName = new TreeMap<>();
        systems().forEach(view -> byName.put(view.projection().system(), view));
        return new Analysis(1, byName);
    }

    private SystemView view(Projection projection) {
        return new SystemView(projection, alerts.getOrDefault(projection.system(), List.of()));
    }

    private static double headroom(Projection projection) {
        Projection.Capacity capacity = projection.capacity();
        return capacity == null
                ? Double.POSITIVE_INFINITY
                : capacity.loadFactor().value();
    }
}
