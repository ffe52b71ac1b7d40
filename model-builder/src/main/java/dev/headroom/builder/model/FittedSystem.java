package dev.headroom.builder.model;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.demands.ServiceFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.builder.structure.TrafficMeasures;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * All that was learned from some windows. At any load it gives a model.
 *
 * @param usual the mean load of those windows
 * @param extrapolations by queue; one that has none keeps its measured demands up to saturation
 */
public record FittedSystem(
        SystemStructure structure,
        Map<String, DemandFit> resources,
        Map<String, ServiceFit> services,
        ResponseTimeCalibration calibration,
        OperatingLoad usual,
        Map<String, DemandExtrapolation> extrapolations) {

    /** Demands alone, with the queueing that theory expects. */
    public static FittedSystem uncalibrated(
            SystemStructure structure,
            WindowHistory history,
            Map<String, DemandFit> resources,
            Map<String, ServiceFit> services) {
        ResponseTimeCalibration none =
                ResponseTimeCalibration.none(structure.workloads().size());
        return new FittedSystem(structure, resources, services, none, OperatingLoad.mean(structure, history), Map.of());
    }

    public FittedSystem with(ResponseTimeCalibration value) {
        return new FittedSystem(structure, resources, services, value, usual, extrapolations);
    }

    public FittedSystem with(String resource, DemandFit value) {
        return new FittedSystem(
                structure, Named.with(resources, resource, value), services, calibration, usual, extrapolations);
    }

    public FittedSystem with(String resource, DemandExtrapolation value) {
        return new FittedSystem(
                structure, resources, services, calibration, usual, Named.with(extrapolations, resource, value));
    }

    public DemandExtrapolation extrapolation(Station station) {
        double seen = Statistics.clamp(of(station).peak(), Thresholds.DRIFT_UTILIZATION, Thresholds.NEARLY_FULL);
        return extrapolations.getOrDefault(station.name(), new DemandExtrapolation(seen, 1));
    }

    /** The fit with one part's limit at a multiple of where it was. The limit of a task stays. */
    public FittedSystem withLimitTimes(String name, double factor) {
        Station station = structure.station(name).orElse(null);
        HiddenQueue hidden = calibration.hidden();
        if (station == null) {
            return hidden != null && name.equals(hiddenName())
                    ? with(calibration.hiding(hidden.withCapacityTimes(factor)))
                    : this;
        }
        if (!station.held()) {
            return with(name, extrapolation(station).times(1 / factor));
        }
        DemandFit own = of(station);
        double held = partsOf(station).stream()
                .mapToDouble(part -> part.work(usual.throughput()))
                .sum();
        double scale = Math.max(0, 1 + (1 / factor - 1) * held / own.work(usual.throughput()));
        return Double.isFinite(scale)
                ? with(
                        name,
                        own.with(
                                Arrays.stream(own.demands())
                                        .map(demand -> demand * scale)
                                        .toArray(),
                                own.background()))
                : this;
    }

    public String hiddenName() {
        return structure.freeName(HiddenQueue.NAME);
    }

    /** The relative standard error of the load at which a station fills, were its demands the same at any load. */
    public double capacityError(Station station, OperatingLoad load) {
        List<DemandFit> parts = partsOf(station);
        double work = 0;
        for (DemandFit part : parts) {
            work += part.work(load.throughput());
        }
        if (work <= 0) {
            return Double.POSITIVE_INFINITY;
        }
        DemandFit own = parts.get(0);
        double[] gradient = load.perWork(work);
        double variance = 0;
        for (int i = 1; i < parts.size(); i++) {
            variance += parts.get(i).variance(gradient);
        }
        gradient[gradient.length - 2] = 1 / Math.max(0.01, 1 - own.background());
        gradient[gradient.length - 1] = own.anchor() / (1 + own.overhead() * own.anchor());
        return Math.sqrt(variance + own.variance(gradient));
    }

    public double servers(Station station, OperatingLoad load) {
        return servers(structure.stations().indexOf(station), load);
    }

    double servers(int station, OperatingLoad load) {
        double servers = load.servers()[station];
        return servers > 0 ? servers : usualServers(structure.stations().get(station));
    }

    public double coresPerReplica(Station station) {
        double each = usual.serversPerReplica()[structure.stations().indexOf(station)];
        return each > 0 ? each : usualServers(station);
    }

    /** The busiest replica's requests as a multiple of an even share. Its use understates that by the background. */
    public double imbalance(Station station, OperatingLoad load) {
        double ofUse = load.imbalance()[structure.stations().indexOf(station)];
        DemandFit own = of(station);
        double requests = Math.max(own.typical() / 2, own.typical() - own.background());
        return ofUse > 1 && requests > 0 ? 1 + (ofUse - 1) * own.typical() / requests : 1;
    }

    public DemandFit of(Station station) {
        return Objects.requireNonNull(resources.get(station.name()));
    }

    public Model model(OperatingLoad load) {
        return new ModelAssembler(this).model(load);
    }

    /** The station's own fit, then those of everything used while it is held. */
    public List<DemandFit> partsOf(Station station) {
        if (!station.held()) {
            return List.of(of(station));
        }
        List<DemandFit> fits = new ArrayList<>(List.of(of(station)));
        structure.under(station.name()).forEach(inner -> fits.addAll(partsOf(inner)));
        return fits;
    }

    /** Busy servers, leaving out any queueing that happens while the station is held. */
    public double busy(Station station, double[] throughput, double servers) {
        double busy = of(station).busy(throughput, servers);
        if (station.held()) {
            busy += partsOf(station).stream()
                    .skip(1)
                    .mapToDouble(fit -> fit.work(throughput))
                    .sum();
        }
        return busy;
    }

    /** With all that is used while the station is held. */
    public double demand(Station station, int workload) {
        return partsOf(station).stream()
                .mapToDouble(part -> part.demand(workload))
                .sum();
    }

    public double usualServers(Station station) {
        double servers = usual.servers()[structure.stations().indexOf(station)];
        return servers > 0 ? servers : 1;
    }

    public double usualUtilization(Station station) {
        return busy(station, usual.throughput(), usualServers(station)) / usualServers(station);
    }

    /** The stations that can fill, by the share that requests take of what background load leaves. */
    public List<Station> busiestFirst() {
        Map<Station, Double> utilization = new LinkedHashMap<>();
        structure.stations().stream()
                .filter(station -> station.kind() != Resource.Kind.DELAY)
                .forEach(station -> {
                    double background =
                            Math.min(Thresholds.NEARLY_FULL, of(station).background());
                    utilization.put(
                            station, (usualUtilization(station) - of(station).background()) / (1 - background));
                });
        return utilization.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /**
     * How hard each window pressed, in no particular unit: its users if there are any, or else the work that it brought
     * the busiest station.
     */
    public double[] heaviness(WindowHistory history) {
        double[] heaviness = new double[history.size()];
        double[] users = TrafficMeasures.users(structure, history);
        if (users != null) {
            return users;
        }
        List<DemandFit> busiest = busiestFirst().stream()
                .limit(1)
                .flatMap(s -> partsOf(s).stream())
                .toList();
        double[] cost = Statistics.filled(structure.workloads().size(), 1e-12);
        busiest.forEach(fit -> Arrays.setAll(cost, c -> cost[c] + fit.demands()[c]));
        double[][] throughputs = history.throughputs(structure.workloads());
        Arrays.setAll(heaviness, i -> Statistics.dot(cost, throughputs[i]));
        return heaviness;
    }
}
