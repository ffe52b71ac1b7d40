package dev.headroom.builder.uncertainty;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.model.Extrapolation;
import dev.headroom.builder.model.Fit;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.model.Layers;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Policy;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.screening.Plateau;
import dev.headroom.builder.structure.Load;
import dev.headroom.builder.structure.ServerCount;
import dev.headroom.builder.structure.Structure.Service;
import dev.headroom.builder.structure.Structure.Station;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Lists all that is unknown about the load at which one part of a model fills. */
record Doubts(Fit fit, HardBounds bounds, SaturationPrior prior, Load load) {

    List<Doubt> about(String name, double loadFactor) {
        Station station = fit.structure().station(name).orElse(null);
        if (station != null) {
            return about(station);
        }
        for (Service service : fit.structure().services()) {
            if (Layers.taskName(fit.structure(), service).equals(name)) {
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
    List<Doubt> aboutOtherLimits(double loadFactor) {
        List<Doubt> doubts = new ArrayList<>();
        double seen = Math.min(1, bounds.demonstrated() / load.total() / loadFactor);
        if (bounds.plateau() == null && seen > 0) {
            doubts.add(new Doubt(
                    Policy.UNSEEN_LIMIT * Math.max(0, Math.log(Policy.LIMITS_SHOW_FROM / seen)),
                    0,
                    () -> "Load has reached only " + Math.round(100 * seen)
                            + "% of this capacity. A lock or another limit without a metric would not have shown yet.",
                    null));
        }
        HiddenQueue suspected = fit.calibration().suspected();
        if (suspected != null && bounds.plateau() == null) {
            doubts.add(new Doubt(
                    Math.max(0, Math.log(loadFactor * suspected.utilization(load.throughput()))),
                    0,
                    "Response times grow faster than theory expects, from bursts or from a queue without a metric.",
                    null));
        }
        return doubts;
    }

    private List<Doubt> about(Station station) {
        Plateau plateau = bounds.plateau();
        if (plateau != null && station.equals(plateau.full())) {
            return List.of(saturationNoise(plateau.error()));
        }
        DemandFit own = fit.of(station);
        double seen = own.typical() > 0 ? own.peak() / own.typical() * fit.usualUtilization(station) : 0;
        List<Doubt> doubts = new ArrayList<>();
        doubts.add(measurement(station.name(), fit.capacityError(station, load), own.freedom()));
        doubts.add(station.processor() ? unseenDemands(station, seen) : unseenHolding(station.name(), seen));
        if (station.processor()) {
            doubts.add(direction(station));
            hardwareThreads(station).ifPresent(doubts::add);
        }
        if (!station.count().known()) {
            doubts.add(serverCount(station));
        }
        if (station.parallelism() != null && !station.parallelism().bounded()) {
            doubts.add(new Doubt(
                    0,
                    Double.POSITIVE_INFINITY,
                    station.name() + " was never seen to slow down, so it may serve any number of requests at once.",
                    null));
        }
        return doubts;
    }

    private static Doubt measurement(String name, double error, double freedom) {
        double margin = Statistics.t90(freedom) * error;
        // The error lies in the demand, and capacity is its inverse, so the interval reaches further up than down.
        return new Doubt(
                Math.log1p(margin),
                margin < 1 ? -Math.log1p(-margin) : Double.POSITIVE_INFINITY,
                () -> "The use of " + name + " scatters between windows, so its demands are known only roughly.",
                null);
    }

    /** The prior comes from one kind of machine, so the low end never relies on more of a fall than the system's own. */
    private Doubt unseenDemands(Station station, double seen) {
        DemandFit own = fit.of(station);
        Doubt usual = unseenLoad(station.name(), seen, prior.spread() * (1 - own.anchor()));
        Extrapolation beyond = fit.extrapolation(station);
        double ownTrend = Math.min(1, (1 + own.overhead()) / (1 + own.overhead() * beyond.from()));
        return new Doubt(Math.max(usual.down(), Math.log(ownTrend / beyond.factor())), usual.up(), usual.words(), null);
    }

    private static Doubt unseenHolding(String name, double seen) {
        return unseenLoad(
                name, seen, Policy.UNSEEN_HOLDING_ERROR * (1 - Math.min(Policy.NEARLY_FULL, Statistics.orZero(seen))));
    }

    private static Doubt unseenLoad(String name, double seen, double error) {
        double margin = Statistics.Z90 * error;
        return new Doubt(
                margin,
                margin,
                () -> name + " has been seen at up to " + Math.round(100 * Math.min(1, seen))
                        + "% busy, and requests may get cheaper or dearer beyond that.",
                null);
    }

    /** Where the choice between falling and constant demands was close, the interval reaches towards the other. */
    private Doubt direction(Station station) {
        DemandFit own = fit.of(station);
        double whole = prior.fall() * (1 - own.anchor()) / Math.max(1, fit.coresPerReplica(station));
        boolean taken = own.overhead() < 0;
        // The end of a 90% interval lies within an alternative that has more than 5% of the belief, and at its middle
        // from 10%.
        double down = !taken ? 0 : whole * Statistics.clamp((1 - own.chanceOfFall()) / 0.05 - 1, 0, 1);
        double up = taken ? 0 : whole * Statistics.clamp(own.chanceOfFall() / 0.05 - 1, 0, 1);
        return new Doubt(
                down,
                up,
                () -> "The loads seen do not settle whether requests get cheaper as " + station.name()
                        + " gets busier.",
                null);
    }

    private Optional<Doubt> hardwareThreads(Station station) {
        double sharing = Math.log(Policy.HARDWARE_THREAD_SLOWDOWN) * PriorStep.unseenSharing(fit, station);
        if (station.count().threadsPerCore() > 0 || sharing == 0) {
            return Optional.empty();
        }
        double allowedFor = PriorStep.presumedSharing(fit, station);
        return Optional.of(new Doubt(
                (1 - allowedFor) * sharing,
                allowedFor * sharing / 2,
                () -> "The cores of " + station.name()
                        + " may be hardware threads, which slow each other beyond half load.",
                "Set threadsPerCore under " + station.name()
                        + " in a config: 2 on most x86 cloud machines, and 1 on Arm. The command lscpu shows it."));
    }

    private Doubt serverCount(Station station) {
        ServerCount count = station.count();
        String name = station.name();
        return station.held()
                ? new Doubt(
                        -Math.log(count.low()),
                        Math.log(count.high()),
                        () -> "No metric gives the size of " + name
                                + ", so it was learned from the wait that the proxy sees.",
                        "Set the size of " + name + " in a config, and delete its serversAssumed.")
                : new Doubt(
                        0,
                        Math.log(count.high()),
                        () -> "The number of servers of " + name
                                + " was assumed. With more, the capacity is higher than shown.",
                        "Confirm the cores of " + name + " with --cores, or set its servers in a config.");
    }

    private static Doubt hiddenQueue(HiddenQueue queue) {
        double down = -Math.log(queue.low());
        double up = Math.log(queue.high());
        double shape = Statistics.Z90 * Policy.HIDDEN_SHAPE_ERROR;
        return switch (queue.source()) {
            case INFERRED ->
                new Doubt(
                        Math.hypot(down, shape),
                        Math.hypot(up, shape),
                        "The limit has no metric, and is inferred from how response times bend.",
                        null);
            case SATURATED, REFUSING ->
                new Doubt(down, up, "The limit has no metric, and was seen only as throughput that stopped.", null);
            case PRESUMED ->
                new Doubt(
                        down,
                        up,
                        "Requests mostly wait, and no metric says how many can wait at once.",
                        "Add the service's threads or connections to the config as a pool, or scrape a proxy in front of it.");
        };
    }

    private static Doubt saturationNoise(double error) {
        double margin = Math.hypot(Policy.SATURATION_NOISE, Statistics.Z90 * error);
        return new Doubt(margin, margin, "A machine's speed differs a little from one saturation to the next.", null);
    }
}
