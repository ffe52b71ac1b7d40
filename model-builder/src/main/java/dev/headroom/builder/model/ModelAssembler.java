package dev.headroom.builder.model;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a fit down as an ordinary model. What no load changes is worked out once, for any number of models. */
public final class ModelAssembler {
    /** The delay resource for time that no other resource accounts for. */
    static final String DELAY = "delay";

    private static final double MOST_BACKGROUND = 0.99;

    private final FittedSystem fit;
    private final SystemStructure structure;
    private final TaskAssembler layers;

    /** Those that no metric measures: delays, and the hidden queue. */
    private final Map<String, Resource> added = new LinkedHashMap<>();

    private final Map<@Nullable String, List<Station>> nested = new HashMap<>();

    /** Without their intensities. */
    private final List<Workload> workloads = new ArrayList<>();

    private final Map<String, Task> tasks;

    public ModelAssembler(FittedSystem fit) {
        this.fit = fit;
        structure = fit.structure();
        layers = new TaskAssembler(fit);
        for (int c = 0; c < structure.workloads().size(); c++) {
            workloads.add(layers.calling(Workload.open(0).withWork(work(c)), c));
        }
        tasks = Named.copy(layers.tasks(() -> delay(DELAY)));
    }

    FittedSystem fit() {
        return fit;
    }

    public Model model(OperatingLoad load) {
        Named.Builder<Resource> resources =
                new Named.Builder<>(structure.stations().size() + added.size());
        for (int k = 0; k < structure.stations().size(); k++) {
            Station station = structure.stations().get(k);
            resources.add(station.name(), resource(station, load, fit.servers(k, load), load.serversPerReplica()[k]));
        }
        added.forEach(resources::add);
        Named.Builder<Workload> loaded = new Named.Builder<>(workloads.size());
        for (int c = 0; c < workloads.size(); c++) {
            Intensity intensity = load.closed(c)
                    ? new Intensity.Closed(load.users()[c], thinkTime(load, c))
                    : new Intensity.Open(load.throughput()[c]);
            loaded.add(structure.workloads().get(c), workloads.get(c).withIntensity(intensity));
        }
        return new Model(resources.build(), loaded.build(), tasks);
    }

    private Resource resource(Station station, OperatingLoad load, double servers, double serversPerReplica) {
        Resource resource = Resource.of(station.kind());
        if (station.kind() == Kind.DELAY) {
            return resource;
        }
        DemandFit own = fit.of(station);
        resource = resource.withBackground(Math.min(MOST_BACKGROUND, own.background()));
        if (station.held()) {
            return resource.withServers(station.kind() == Kind.LOCK ? 1 : Math.max(1, Math.rint(servers)))
                    .withQueueing(station.holder() == null ? fit.calibration().poolQueueing() : 1);
        }
        resource = resource.withServers(rounded(servers))
                .withScheduling(station.scheduling())
                .withOverhead(own.overhead())
                .withAttachment(station.path() == null ? null : attachment(station.path()));
        if (serversPerReplica > 0 && station.kind() == Kind.QUEUE && station.parallelism() == null) {
            resource = resource.withServersPerReplica(rounded(serversPerReplica))
                    .withImbalance(fit.imbalance(station, load));
        }
        if (station.processor() && station.count().quota()) {
            resource = resource.withQuotaPeriod(Thresholds.QUOTA_PERIOD_SECONDS);
        }
        DemandExtrapolation beyond = fit.extrapolations().get(station.name());
        return beyond == null ? resource : beyond.apply(resource);
    }

    private static double rounded(double servers) {
        return Math.max(1e-4, Math.rint(servers * 1e4) / 1e4);
    }

    /** The path's demand is shared among its devices in proportion to theirs. */
    private Attachment attachment(String path) {
        DemandFit carried = fit.of(structure.station(path).orElseThrow());
        List<DemandFit> devices = structure.behind(path).stream().map(fit::of).toList();
        double[] throughput = fit.usual().throughput();
        double sent =
                devices.stream().mapToDouble(device -> device.work(throughput)).sum();
        Attachment attachment = Attachment.through(List.of(path), share(carried.work(throughput), sent));
        for (int c = 0; c < throughput.length && throughput.length > 1; c++) {
            int workload = c;
            double asked = devices.stream()
                    .mapToDouble(device -> device.demands()[workload])
                    .sum();
            attachment = attachment.withTransferShare(structure.workloads().get(c), share(carried.demands()[c], asked));
        }
        return attachment;
    }

    private static double share(double part, double whole) {
        return whole > 0 ? Statistics.clamp(part / whole, 1e-6, 1) : 1e-6;
    }

    private Work work(int c) {
        ResponseTimeCalibration.Terms terms = fit.calibration().workloads().get(c);
        Work held = work(c, null);
        Map<String, Demand> demands = new LinkedHashMap<>(held.demands());
        demands.replaceAll(
                (name, demand) -> demand.withQueueing(terms.queueing()).withAwaited(terms.awaited()));
        HiddenQueue hidden = fit.calibration().hidden();
        if (hidden != null && hidden.demands()[c] > 0) {
            String name = fit.hiddenName();
            added.computeIfAbsent(name, key -> hidden.shape().resource());
            demands.put(name, Demand.of(hidden.demands()[c]).withQueueing(hidden.queueing()));
        }
        if (terms.delay() > 0) {
            Demand delay = Demand.of(terms.delay());
            double variance = terms.delayVariability() * Statistics.square(terms.delay());
            demands.put(delay(DELAY), terms.delayVariability() == 1 ? delay : delay.withVariance(variance));
        }
        return new Work(demands, held.holding());
    }

    /** With neither think time nor response time measured, all of a cycle that no resource explains is thinking. */
    private double thinkTime(OperatingLoad load, int c) {
        if (load.thinkTime()[c] >= 0) {
            return load.thinkTime()[c];
        }
        double served = fit.resources().values().stream()
                .mapToDouble(own -> own.demand(c))
                .sum();
        double throughput =
                load.throughput()[c] > 0 ? load.throughput()[c] : fit.usual().throughput()[c];
        return throughput > 0 ? Math.max(0, load.users()[c] / throughput - served) : 1;
    }

    private Work work(int c, @Nullable String holder) {
        Map<String, Demand> demands = new LinkedHashMap<>();
        Map<String, Work> holding = new LinkedHashMap<>();
        for (Station station : nested.computeIfAbsent(holder, structure::under)) {
            double seconds = fit.of(station).demands()[c];
            if (station.held()) {
                Work inner = work(c, station.name());
                if (holds(station, c)) {
                    holding.put(
                            station.name(),
                            seconds > 0 ? inner.with(delay(station.name() + "-held"), Demand.of(seconds)) : inner);
                } else {
                    demands.putAll(inner.demands());
                }
            } else if (seconds > 0 && !layers.runs(station.name(), c)) {
                double visits = visits(station, c);
                demands.put(station.name(), Demand.of(visits, seconds / visits));
            }
        }
        return new Work(demands, holding);
    }

    /** A workload holds a pool if it has a real part in the time for which the pool is held. */
    private boolean holds(Station pool, int c) {
        double[] throughput = fit.usual().throughput();
        List<DemandFit> parts = fit.partsOf(pool);
        double seconds = parts.stream().mapToDouble(part -> part.demands()[c]).sum();
        double variance =
                parts.stream().mapToDouble(part -> part.demandVariance(c)).sum();
        double all = parts.stream().mapToDouble(part -> part.work(throughput)).sum();
        return seconds > 2.5 * Math.sqrt(variance) || seconds * throughput[c] > 0.04 * all;
    }

    private double visits(Station station, int c) {
        DemandFit own = fit.of(station);
        if (station.operationTime() > 0) {
            return own.demands()[c] / station.operationTime();
        }
        return station.scheduling() == Resource.Scheduling.FCFS
                ? own.chanceOfUse(c, fit.usual().throughput())
                : 1;
    }

    private String delay(String wanted) {
        String name = structure.freeName(wanted);
        added.putIfAbsent(name, Resource.of(Kind.DELAY));
        return name;
    }
}
