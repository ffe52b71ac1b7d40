package dev.headroom.solver.fleet;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.contracts.projection.ScalingOutlook;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A projection's {@link ScalingOutlook} in sentences. */
final class ScalingNotes {
    /** Below this share of its periods, throttling does not show in response times. */
    private static final double NOTICEABLE_THROTTLING = 0.1;

    private static final double WORTH_GIVING_BACK = 0.1;

    private ScalingNotes() {}

    /** What may break, and is in no column of the fleet's table. */
    static List<String> warnings(SystemView view) {
        Projection now = view.projection();
        ScalingOutlook scaling = now.scaling();
        List<String> lines = new ArrayList<>();
        if (scaling == null) {
            return lines;
        }
        Projection.Replicas replicas = now.replicas();
        Integer most = replicas == null ? null : replicas.max();
        Forecast.Moment saturation = now.forecast().saturatesAt();
        if (most != null
                && saturation != null
                && now.resource(now.forecast().bottleneck())
                        .filter(resource -> resource.replicas() != null)
                        .isPresent()) {
            lines.add("The autoscaler runs out on " + RoundedNumbers.dates(saturation) + ".");
        }
        Integer exceeding = scaling.replicasExceedingConnections();
        if (exceeding != null && exceeding <= (most != null ? most : 2 * (replicas == null ? 1 : replicas.current()))) {
            lines.add("At " + exceeding + " replicas the pools exceed the database's connections.");
        }
        view.sharedLimits().stream()
                .filter(limit -> now.busyHour() == null
                        || limit.loadFactor().value()
                                < now.busyHour().loadFactor().value())
                .forEach(limit -> lines.add("It shares " + limit.system()
                        + ", which fills first if all its clients grow alike: at "
                        + RoundedNumbers.times(limit.loadFactor().value()) + " ("
                        + RoundedNumbers.range(limit.loadFactor()) + ")."));
        if (scaling.memoryFillsAt() != null) {
            lines.add("Its memory grows with the requests in progress, and reaches the limit at about "
                    + RoundedNumbers.times(scaling.memoryFillsAt()) + " the busy hour's traffic.");
        }
        if (scaling.cpuTarget() != null
                && scaling.highestCpuTarget() != null
                && scaling.cpuTarget() > scaling.highestCpuTarget()) {
            lines.add("The autoscaler's CPU target of " + RoundedNumbers.percent(scaling.cpuTarget())
                    + " is too high: it may slow down before a replica is added. Set "
                    + RoundedNumbers.percent(scaling.highestCpuTarget()) + " or less.");
        }
        if (scaling.throttledShare() != null && scaling.throttledShare() >= NOTICEABLE_THROTTLING) {
            lines.add("Its CPU limit throttles it in " + RoundedNumbers.percent(scaling.throttledShare())
                    + " of the scheduler's periods.");
        }
        Optional.ofNullable(scaling.consumer()).ifPresent(consumer -> lines.addAll(backlog(consumer, now.busyHour())));
        return lines;
    }

    /** The warnings, and then what is merely good to know. */
    static List<String> all(SystemView view) {
        List<String> lines = warnings(view);
        ScalingOutlook scaling = view.projection().scaling();
        Projection.BusyHour peak = view.projection().busyHour();
        if (scaling == null || peak == null) {
            return lines;
        }
        String losses = Stream.of(
                        loss("a replica", peak.withoutOneReplica()),
                        loss("a node", scaling.withoutOneNode()),
                        loss("a zone", scaling.withoutOneZone()))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(", "));
        if (scaling.withoutOneNode() != null || Objects.requireNonNullElse(peak.withoutOneReplica(), 0.0) > 0) {
            lines.add("The headroom at the busy hour is " + losses + ".");
        }
        if (scaling.cpuTarget() != null
                && scaling.highestCpuTarget() != null
                && scaling.cpuTarget() <= scaling.highestCpuTarget()) {
            lines.add("The autoscaler's CPU target is " + RoundedNumbers.percent(scaling.cpuTarget())
                    + ", and could be as high as " + RoundedNumbers.percent(scaling.highestCpuTarget()) + ".");
        }
        if (scaling.spareCores() != null && scaling.spareCores() >= WORTH_GIVING_BACK) {
            lines.add("Of the cores that it requests, " + RoundedNumbers.number(scaling.spareCores())
                    + " could be given back.");
        }
        return lines;
    }

    private static Optional<String> loss(String what, @Nullable Double left) {
        return Optional.ofNullable(left).map(factor -> RoundedNumbers.times(factor) + " with " + what + " lost");
    }

    private static List<String> backlog(ScalingOutlook.Consumer consumer, Projection.@Nullable BusyHour peak) {
        List<String> lines = new ArrayList<>();
        Estimate drain = consumer.drainSeconds();
        String lag = "Its lag of " + RoundedNumbers.number(consumer.lag()) + " messages";
        if (drain == null) {
            lines.add(lag + " will not drain: " + RoundedNumbers.number(consumer.arrivalRate())
                    + " arrive each second, which is more than it can take.");
        } else if (drain.value() >= 1) {
            lines.add(lag + " takes " + RoundedNumbers.seconds(drain.value()) + " to drain ("
                    + RoundedNumbers.seconds(drain.low()) + " to " + RoundedNumbers.seconds(drain.high()) + ").");
        }
        Integer needed = peak == null ? null : peak.requiredReplicas();
        if (needed != null && consumer.partitions() != null && needed > consumer.partitions()) {
            lines.add("It needs " + needed + " consumers and has only " + consumer.partitions()
                    + " partitions. Add partitions first.");
        }
        return lines;
    }
}
