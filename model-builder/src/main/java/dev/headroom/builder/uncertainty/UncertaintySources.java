package dev.headroom.builder.uncertainty;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.model.DemandExtrapolation;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.model.TaskAssembler;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.screening.ThroughputPlateau;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.ServerCount;
import dev.headroom.builder.structure.SystemStructure.Service;
import dev.headroom.builder.structure.SystemStructure.Station;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Lists all that is unknown about the load at which one part of a fit's model fills. What no load changes is worked out once. */
public final class UncertaintySources {
    final FittedSystem fit;
    final ObservedCapacityBounds bounds;
    private final SaturationPrior prior;

    /** By station. */
    private final Map<String, List<UncertaintySource>> atAnyLoad = new HashMap<>();

    public UncertaintySources(FittedSystem fit, ObservedCapacityBounds bounds, SaturationPrior prior) {
        this.fit = fit;
        this.bounds = bounds;
        this.prior = prior;
    }

    List<UncertaintySource> about(String name, OperatingLoad load, double loadFactor) {
        Station station = fit.structure().station(name).orElse(null);
        if (station != null) {
            return about(station, load);
        }
        for (Service service : fit.structure().services()) {
            if (TaskAssembler.taskName(fit.structure(), service).equals(name)) {
                DemandFit delay = Objects.requireNonNull(fit.services().get(service.name()))
                        .delay();
                double threads = service.threads() == null ? 1 : service.threads();
                double error = Math.sqrt(delay.variance(load.perWork(threads / loadFactor)));
                double seen = bounds.demonstrated() / load.total() / loadFactor;
                return List.of(measurement(name, error, delay.freedom()), unseenHolding(name, seen));
            }
        }
        HiddenQueue hidden = fit.calibration().hidden();
        return hidden == null ? List.of() : List.of(hiddenQueue(hidden), saturationNoise(0));
    }

    /** Limits that have no metric, and may lie below the first that has one. */
    List<UncertaintySource> aboutOtherLimits(OperatingLoad load, double loadFactor) {
        List<UncertaintySource> uncertainties = new ArrayList<>();
        double seen = Math.min(1, bounds.demonstrated() / load.total() / loadFactor);
        if (bounds.plateau() == null && seen > 0) {
            uncertainties.add(new UncertaintySource(
                    Thresholds.UNSEEN_LIMIT * Math.max(0, Math.log(Thresholds.LIMITS_SHOW_FROM / seen)),
                    0,
                    () -> "Load has reached only " + Math.round(100 * seen)
                            + "% of this capacity. A lock or another limit without a metric would not have shown yet.",
                    null));
        }
        HiddenQueue suspected = fit.calibration().suspected();
        if (suspected != null && bounds.plateau() == null) {
            uncertainties.add(new UncertaintySource(
                    Math.max(0, Math.log(loadFactor * suspected.utilization(load.throughput()))),
                    0,
                    "Response times grow faster than theory expects, from bursts or from a queue without a metric.",
                    null));
        }
        return uncertainties;
    }

    private List<UncertaintySource> about(Station station, OperatingLoad load) {
        ThroughputPlateau plateau = bounds.plateau();
        if (plateau != null && station.equals(plateau.full())) {
            return List.of(saturationNoise(plateau.error()));
        }
        List<UncertaintySource> uncertainties = new ArrayList<>();
        uncertainties.add(measurement(
                station.name(),
                fit.capacityError(station, load),
                fit.of(station).freedom()));
        uncertainties.addAll(atAnyLoad.computeIfAbsent(station.name(), name -> atAnyLoad(station)));
        return uncertainties;
    }

    private List<UncertaintySource> atAnyLoad(Station station) {
        DemandFit own = fit.of(station);
        double seen = own.typical() > 0 ? own.peak() / own.typical() * fit.usualUtilization(station) : 0;
        List<UncertaintySource> uncertainties = new ArrayList<>();
        uncertainties.add(station.processor() ? unseenDemands(station, seen) : unseenHolding(station.name(), seen));
        if (station.processor()) {
            uncertainties.add(direction(station));
            uncertainties.add(neighbours(station));
            hardwareThreads(station).ifPresent(uncertainties::add);
        }
        if (!station.count().known()) {
            uncertainties.add(serverCount(station));
        }
        if (station.parallelism() != null && !station.parallelism().bounded()) {
            uncertainties.add(new UncertaintySource(
                    0,
                    Double.POSITIVE_INFINITY,
                    station.name() + " was never seen to slow down, so it may serve any number of requests at once.",
                    null));
        }
        return uncertainties;
    }

    private static UncertaintySource measurement(String name, double error, double freedom) {
        double margin = Statistics.t90(freedom) * error;
        // The error lies in the demand, and capacity is its inverse, so the interval reaches further up than down.
        return new UncertaintySource(
                Math.log1p(margin),
                margin < 1 ? -Math.log1p(-margin) : Double.POSITIVE_INFINITY,
                () -> "The use of " + name + " scatters between windows, so its demands are known only roughly.",
                null);
    }

    /** The prior comes from one kind of machine, so the low end never relies on more of a fall than the system's own. */
    private UncertaintySource unseenDemands(Station station, double seen) {
        DemandFit own = fit.of(station);
        UncertaintySource usual = unseenLoad(station.name(), seen, prior.spread() * (1 - own.anchor()));
        DemandExtrapolation beyond = fit.extrapolation(station);
        double ownTrend = Math.min(1, (1 + own.overhead()) / (1 + own.overhead() * beyond.from()));
        return new UncertaintySource(
                Math.max(usual.down(), Math.log(ownTrend / beyond.factor())), usual.up(), usual.words(), null);
    }

    private static UncertaintySource unseenHolding(String name, double seen) {
        return unseenLoad(
                name,
                seen,
                Thresholds.UNSEEN_HOLDING_ERROR * (1 - Math.min(Thresholds.NEARLY_FULL, Statistics.orZero(seen))));
    }

    private static UncertaintySource unseenLoad(String name, double seen, double error) {
        double margin = Statistics.Z90 * error;
        return new UncertaintySource(
                margin,
                margin,
                () -> name + " has been seen at up to " + Math.round(100 * Math.min(1, seen))
                        + "% busy, and requests may get cheaper or dearer beyond that.",
                null);
    }

    /** Where the choice between falling and constant demands was close, the interval reaches towards the other. */
    private UncertaintySource direction(Station station) {
        DemandFit own = fit.of(station);
        double whole = prior.fall() * (1 - own.anchor()) / Math.max(1, fit.coresPerReplica(station));
        boolean taken = own.overhead() < 0;
        // The end of a 90% interval lies within an alternative that has more than 5% of the belief, and at its middle
        // from 10%.
        double down = !taken ? 0 : whole * Statistics.clamp((1 - own.chanceOfFall()) / 0.05 - 1, 0, 1);
        double up = taken ? 0 : whole * Statistics.clamp(own.chanceOfFall() / 0.05 - 1, 0, 1);
        return new UncertaintySource(
                down,
                up,
                () -> "The loads seen do not settle whether requests get cheaper as " + station.name()
                        + " gets busier.",
                null);
    }

    private static UncertaintySource neighbours(Station station) {
        double share = station.count().shareOfCore();
        return new UncertaintySource(
                -Math.log(share),
                0,
                () -> "The threads of " + station.name() + " wait for cores that neighbours hold, and get only about "
                        + Math.round(100 * share) + "% of the time that they ask for.",
                "Raise the CPU request of " + station.name() + " to its limit, or move it to a quieter node.");
    }

    private Optional<UncertaintySource> hardwareThreads(Station station) {
        double sharing = Math.log(Thresholds.HARDWARE_THREAD_SLOWDOWN) * PriorAdjustment.unseenSharing(fit, station);
        if (station.count().threadsPerCore() > 0 || sharing == 0) {
            return Optional.empty();
        }
        double allowedFor = PriorAdjustment.presumedSharing(fit, station);
        return Optional.of(new UncertaintySource(
                (1 - allowedFor) * sharing,
                allowedFor * sharing / 2,
                () -> "The cores of " + station.name()
                        + " may be hardware threads, which slow each other beyond half load.",
                "Set threadsPerCore under " + station.name()
                        + " in a config: 2 on most x86 cloud machines, and 1 on Arm. The command lscpu shows it."));
    }

    private UncertaintySource serverCount(Station station) {
        ServerCount count = station.count();
        String name = station.name();
        return station.held()
                ? new UncertaintySource(
                        -Math.log(count.low()),
                        Math.log(count.high()),
                        () -> "No metric gives the size of " + name
                                + ", so it was learned from the wait that the proxy sees.",
                        "Set the size of " + name + " in a config, and delete its serversAssumed.")
                : new UncertaintySource(
                        0,
                        Math.log(count.high()),
                        () -> "The number of servers of " + name
                                + " was assumed. With more, the capacity is higher than shown.",
                        "Confirm the cores of " + name + " with --cores, or set its servers in a config.");
    }

    private static UncertaintySource hiddenQueue(HiddenQueue queue) {
        double down = -Math.log(queue.low());
        double up = Math.log(queue.high());
        double shape = Statistics.Z90 * Thresholds.HIDDEN_SHAPE_ERROR;
        return switch (queue.source()) {
            case INFERRED ->
                new UncertaintySource(
                        Math.hypot(down, shape),
                        Math.hypot(up, shape),
                        "The limit has no metric, and is inferred from how response times bend.",
                        null);
            case SATURATED, REFUSING ->
                new UncertaintySource(
                        down, up, "The limit has no metric, and was seen only as throughput that stopped.", null);
            case PRESUMED ->
                new UncertaintySource(
                        down,
                        up,
                        "Requests mostly wait, and no metric says how many can wait at once.",
                        "Add the service's threads or connections to the config as a pool, or scrape a proxy in front of it.");
        };
    }

    private static UncertaintySource saturationNoise(double error) {
        double margin = Math.hypot(Thresholds.SATURATION_NOISE, Statistics.Z90 * error);
        return new UncertaintySource(
                margin, margin, "A machine's speed differs a little from one saturation to the next.", null);
    }
}
