package dev.headroom.solver.fleet;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.LastSeen;
import dev.headroom.contracts.projection.Projection;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The latest projection and the alerts of every system. Safe to feed and to read from any thread.
 *
 * <p>By its {@link LastSeen}, a silent system loses its answers, and one that is gone is no longer listed.
 */
public final class FleetState {
    private static final int ALERTS_KEPT = 500;

    private final Clock clock;
    private final Map<String, Latest> latest = new ConcurrentHashMap<>();
    private final Map<String, List<Alert>> alerts = new ConcurrentHashMap<>();

    /** What {@code analyze --json} prints. */
    public record Analysis(int version, Map<String, SystemView> systems) {}

    /** @param projection may be abridged */
    private record Latest(
            Projection projection, Supplier<Projection> whole, Instant silentFrom, Instant goneFrom, boolean history) {}

    public FleetState() {
        this(Clock.systemUTC());
    }

    public FleetState(Clock clock) {
        this.clock = clock;
    }

    /** A replay's projection, which answers as of its own time and so never goes out of date. */
    public void accept(Projection projection) {
        latest.put(projection.system(), new Latest(projection, () -> projection, Instant.MAX, Instant.MAX, false));
    }

    /** A live projection, with the time at which it was put on its topic. */
    public void accept(Projection projection, Instant written) {
        accept(projection, written, () -> projection);
    }

    /** A live projection that may be {@linkplain AbridgedProjection abridged}. The rest is asked of {@code whole} when it is wanted. */
    public void accept(Projection projection, Instant written, Supplier<Projection> whole) {
        LastSeen lastSeen = LastSeen.of(projection, written);
        latest.put(
                projection.system(),
                new Latest(
                        projection,
                        whole,
                        lastSeen.silentFrom(),
                        lastSeen.goneFrom(),
                        LastSeen.isHistory(projection, written)));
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

    /** With its whole projection, and also if it is gone. */
    public Optional<SystemView> system(String name) {
        return Optional.ofNullable(latest.get(name))
                .map(last -> view(last, last.whole().get(), clock.instant()));
    }

    public Optional<String> headline(String name) {
        return Optional.ofNullable(latest.get(name))
                .map(last -> view(last, last.projection(), clock.instant()).headline());
    }

    /** Least headroom at the busy hour first, and those without an answer last. Live projections may be abridged. */
    public List<SystemView> systems() {
        Instant now = clock.instant();
        return latest.values().stream()
                .filter(last -> !now.isAfter(last.goneFrom()))
                .map(last -> view(last, last.projection(), now))
                .sorted(Comparator.comparingDouble(FleetState::headroom)
                        .thenComparing(view -> view.projection().system()))
                .toList();
    }

    /** Whether a live system is still reading history, so that a view of it is not about the present. */
    public boolean isCatchingUp(SystemView view) {
        Latest last = latest.get(view.projection().system());
        return last != null
                && (last.history()
                        || LastSeen.isHistory(
                                view.projection(), last.projection().at()));
    }

    public Analysis analysis() {
        Map<String, SystemView> byName = new TreeMap<>();
        systems().forEach(view -> byName.put(view.projection().system(), view));
        return new Analysis(1, byName);
    }

    private SystemView view(Latest last, Projection projection, Instant now) {
        List<Alert> own = alerts.getOrDefault(projection.system(), List.of());
        if (now.isAfter(last.goneFrom())) {
            own = own.stream()
                    .map(alert -> alert.endsAt() == null ? alert.resolved(last.goneFrom()) : alert)
                    .toList();
        }
        return now.isAfter(last.silentFrom())
                ? SystemView.ofSilent(projection, own)
                : new SystemView(projection, false, own, sharedLimits(projection, now));
    }

    private List<SystemView.Limit> sharedLimits(Projection client, Instant now) {
        return Stream.ofNullable(client.scaling())
                .flatMap(scaling -> scaling.databases().stream())
                .flatMap(name -> Stream.ofNullable(latest.get(name)))
                .filter(database -> !now.isAfter(database.silentFrom()))
                .flatMap(database -> SystemView.Limit.of(database.projection()).stream())
                .toList();
    }

    private static double headroom(SystemView view) {
        Optional<SystemView.Limit> tightest = view.tightestLimit();
        if (tightest.isPresent()) {
            return tightest.get().loadFactor().value();
        }
        Projection.Capacity capacity = view.projection().capacity();
        return capacity == null
                ? Double.POSITIVE_INFINITY
                : capacity.loadFactor().value();
    }
}
