package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.PendingLoss;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.RoundedNumbers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * {@code CapacityDrop}: capacity is a fifth below what was lately validated. A dip that has passed before, as a nightly job's does,
 * raises nothing until it is deeper or lasts longer.
 *
 * @param usual the mean level of an earlier run of 15 validated windows, since capacity swings with the mix
 * @param newer takes its place after {@code windows} has reached 15
 */
record CapacityDropRule(
        @Nullable CapacitySnapshot usual, @Nullable CapacitySnapshot newer, int windows, List<Dip> dips) {
    static final CapacityDropRule UNWATCHED = new CapacityDropRule(null, null, 0, List.of());

    private static final double DROPPED = 0.8;
    private static final double RECOVERED = 0.9;
    private static final int WINDOWS_TO_FIRE = 5;
    private static final int WINDOWS_A_LEVEL = 15;
    private static final int DIPS_KEPT = 32;
    private static final Duration LONGEST_DIP = Duration.ofDays(1);
    private static final Duration REMEMBERED = Duration.ofDays(35);

    /** @param left the least share of {@code from} that remained */
    record Dip(
            CapacityDropCause cause,
            double from,
            double left,
            Instant since,
            int windows,
            boolean over,
            boolean reported) {
        Dip after(double capacity) {
            return over
                    ? this
                    : new Dip(
                            cause,
                            from,
                            Math.min(left, capacity / from),
                            since,
                            windows + 1,
                            capacity >= RECOVERED * from,
                            reported);
        }

        /** Each window tells a release from a neighbour better, so the cause stays open until it is reported. */
        Dip reconsidered(Projection now) {
            if (reported || over || !cause.isBusyTime()) {
                return this;
            }
            return CapacitySnapshot.worstLoss(now)
                    .map(loss -> new Dip(CapacityDropCause.of(loss), from, left, since, windows, false, false))
                    .orElse(this);
        }

        boolean worthKeeping(Instant now) {
            return now.isBefore(since.plus(over ? REMEMBERED : LONGEST_DIP))
                    && (!over || reported || windows >= WINDOWS_TO_FIRE);
        }

        boolean accountsFor(Dip later) {
            return over
                    && (cause == later.cause || (cause.isBusyTime() && later.cause.isBusyTime()))
                    && later.left > DROPPED * left
                    && later.windows <= 2 * windows;
        }
    }

    CapacityDropRule after(Projection now, FiringAlerts alerts) {
        alerts.expire(Alert.Name.CAPACITY_DROP, now.at());
        Projection.Capacity capacity = now.capacity();
        if (capacity == null) {
            return this;
        }
        CapacitySnapshot level = CapacitySnapshot.of(now, capacity);
        double throughput = level.throughput().value();
        List<Dip> next = new ArrayList<>(dips.subList(Math.max(0, dips.size() - DIPS_KEPT), dips.size()));
        next.replaceAll(dip -> dip.after(throughput).reconsidered(now));
        next.removeIf(dip -> !dip.worthKeeping(now.at()));
        report(next, throughput, now, alerts);
        if (usual != null && throughput < DROPPED * usual.throughput().value()) {
            double from = usual.throughput().value();
            CapacityDropCause cause =
                    CapacityDropCause.of(usual, level, now, alerts).orElse(null);
            if (cause != null) {
                next.add(new Dip(cause, from, throughput / from, now.at(), 1, false, false));
                return new CapacityDropRule(null, null, 0, next);
            }
        }
        if (!now.validated()) {
            return new CapacityDropRule(usual, newer, windows, next);
        }
        return newer == null || windows >= WINDOWS_A_LEVEL
                ? new CapacityDropRule(newer == null ? level : newer, level, 1, next)
                : new CapacityDropRule(usual, level.averagedWith(newer, windows), windows + 1, next);
    }

    /** Fires and resolves, and marks the dips that it has reported. */
    private static void report(List<Dip> dips, double throughput, Projection now, FiringAlerts alerts) {
        boolean anyFiring = !alerts.firing(Alert.Name.CAPACITY_DROP).isEmpty();
        for (CapacityDropCause cause : CapacityDropCause.values()) {
            if (anyFiring && dips.stream().noneMatch(dip -> dip.cause() == cause && dip.reported() && !dip.over())) {
                alerts.resolve(identity(cause, alerts), now.at());
            }
        }
        for (int i = 0; i < dips.size(); i++) {
            Dip dip = dips.get(i);
            if (!dip.over()
                    && !dip.reported()
                    && dip.windows() >= WINDOWS_TO_FIRE
                    && throughput < DROPPED * dip.from()
                    && (isRelease(dip, alerts) || dips.stream().noneMatch(earlier -> earlier.accountsFor(dip)))) {
                alerts.fire(identity(dip.cause(), alerts), now.at(), explain(dip, throughput, now));
                dips.set(i, new Dip(dip.cause(), dip.from(), dip.left(), dip.since(), dip.windows(), false, true));
            }
        }
    }

    /** A release that was rolled back is no reason to let the next one pass. */
    private static boolean isRelease(Dip dip, FiringAlerts alerts) {
        return dip.cause() == CapacityDropCause.DEMAND
                && !alerts.firing(Alert.Name.DEMAND_DRIFT).isEmpty();
    }

    private static Alert.Identity identity(CapacityDropCause cause, FiringAlerts alerts) {
        return alerts.identity(Alert.Name.CAPACITY_DROP, "cause", cause.label());
    }

    private static Alert.Text explain(Dip dip, double throughput, Projection now) {
        Optional<PendingLoss> pending = CapacitySnapshot.worstLoss(now);
        return new Alert.Text(
                now.system() + " has lost " + RoundedNumbers.percent(1 - throughput / dip.from()) + " of its capacity. "
                        + pending.map(PendingLoss::resource).orElse(now.bottleneck()) + " fills first, and "
                        + dip.cause().explanation + ".",
                "It was " + RoundedNumbers.number(dip.from()) + " requests/s until about " + dip.since() + ". "
                        + (pending.isPresent()
                                ? "The last few windows leave about " + RoundedNumbers.number(throughput)
                                        + ". The baseline follows only if this lasts."
                                : ObjectiveRule.capacity(now)
                                        + (now.validated() ? "" : " The new figure is provisional.")),
                dip.cause().action);
    }
}
