package dev.headroom.builder;

import dev.headroom.builder.Structure.Station;
import dev.headroom.builder.Variable.Measure;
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
import java.util.stream.IntStream;

/**
 * All that was learned from some windows. At any load it gives a model.
 *
 * @param usual the mean load of those windows
 */
record Fit(
        Structure structure,
        Map<String, DemandFit> resources,
        Map<String, ServiceFit> services,
        Calibration calibration,
        Load usual) {

    /** Demands alone, with the queueing that theory expects. */
    static Fit uncalibrated(
            Structure structure,
            WindowHistory history,
            Map<String, DemandFit> resources,
            Map<String, ServiceFit> services) {
        Calibration none = Calibration.none(structure.workloads().size());
        return new Fit(structure, resources, services, none, Load.mean(structure, history));
    }

    Fit with(Calibration value) {
        return new Fit(structure, resources, services, value, usual);
    }

    Fit with(String resource, DemandFit value) {
        return new Fit(structure, Named.with(resources, resource, value), services, calibration, usual);
    }

    DemandFit of(Station station) {
        return Objects.requireNonNull(resources.get(station.name()));
    }

    Model model(Load load) {
        return new Assembly(this, load).model();
    }

    /** The station's own fit, then those of everything used while it is held. */
    List<DemandFit> partsOf(Station station) {
        List<DemandFit> fits = new ArrayList<>(List.of(of(station)));
        if (station.held()) {
            structure.under(station.name()).forEach(inner -> fits.addAll(partsOf(inner)));
        }
        return fits;
    }

    /** Busy servers, leaving out any queueing that happens while the station is held. */
    double busy(Station station, double[] throughput, double servers) {
        double busy = of(station).busy(throughput, servers);
        if (station.held()) {
            busy += partsOf(station).stream()
                    .skip(1)
                    .mapToDouble(fit -> fit.work(throughput))
                    .sum();
        }
        return busy;
    }

    double usualServers(Station station) {
        double servers = usual.servers()[structure.stations().indexOf(station)];
        return servers > 0 ? servers : 1;
    }

    double usualUtilization(Station station) {
        return busy(station, usual.throughput(), usualServers(station)) / usualServers(station);
    }

    /** The stations that can fill. */
    List<Station> busiestFirst() {
        Map<Station, Double> utilization = new LinkedHashMap<>();
        structure.stations().stream()
                .filter(station -> station.kind() != Resource.Kind.DELAY)
                .forEach(station -> utilization.put(station, usualUtilization(station)));
        return utilization.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /**
     * How hard each window pressed, in no particular unit: its users if there are any, or else the work that it brought
     * the busiest station.
     */
    double[] heaviness(WindowHistory history) {
        double[] heaviness = new double[history.size()];
        if (IntStream.range(0, usual.users().length).allMatch(usual::closed)) {
            for (String name : structure.workloads()) {
                double[] users = history.get(Measure.USERS.of(name));
                Arrays.setAll(heaviness, i -> heaviness[i] + Statistics.orZero(users[i]));
            }
            if (Statistics.quantile(heaviness, 0.9) > 1.1 * Statistics.quantile(heaviness, 0.1)) {
                return heaviness;
            }
        }
        List<DemandFit> busiest = busiestFirst().stream()
                .limit(1)
                .flatMap(s -> partsOf(s).stream())
                .toList();
        double[] cost = new double[structure.workloads().size()];
        Arrays.setAll(
                cost, c -> busiest.stream().mapToDouble(fit -> fit.demands()[c]).sum() + 1e-12);
        double[][] throughputs = history.throughputs(structure.workloads());
        Arrays.setAll(heaviness, i -> Statistics.dot(cost, throughputs[i]));
        return heaviness;
    }
}
