package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The parts of a simulated system that outlast a change of load: its resources and threads, and their counters. */
final class SimulatedSystem {
    final EventScheduler scheduler;
    final SimulatedPaths paths;
    final Map<String, OccupancyCounter> occupancies = new LinkedHashMap<>();
    final Map<String, SimulatedQueue> stations = new HashMap<>();
    final Map<String, SimulatedPool> pools = new HashMap<>();
    final Map<String, SimulatedPaths.Link> links = new HashMap<>();
    private final Map<List<String>, TimeSpentCounter> accounts = new HashMap<>();
    private final Map<List<String>, TaskCall.Tally> calls = new LinkedHashMap<>();

    SimulatedSystem(Model model, long seed) {
        scheduler = new EventScheduler(seed);
        paths = new SimulatedPaths(scheduler);
        model.resources().forEach((name, resource) -> occupancies.put(name, add(model, name, resource)));
        model.tasks().forEach((name, task) -> occupancies.put(name, pool(name, task.threads(), 0)));
    }

    TimeSpentCounter account(String workload, String resource) {
        return accounts.computeIfAbsent(List.of(workload, resource), unused -> new TimeSpentCounter());
    }

    void clearAccounts() {
        for (TimeSpentCounter account : accounts.values()) {
            account.residence = 0;
            account.busy = 0;
        }
    }

    TaskCall.Tally tally(String caller, String entry) {
        return calls.computeIfAbsent(List.of(caller, entry), unused -> new TaskCall.Tally());
    }

    List<SimulatedCounters.Calls> readCalls() {
        return calls.entrySet().stream()
                .map(call ->
                        call.getValue().read(call.getKey().get(0), call.getKey().get(1)))
                .toList();
    }

    private OccupancyCounter add(Model model, String name, Resource resource) {
        if (resource.kind() == Resource.Kind.DELAY) {
            return new OccupancyCounter(scheduler, 0);
        }
        if (resource.isHeld() || resource.attachment() != null) {
            return pool(name, resource.servers(), resource.background());
        }
        List<String> devices = model.resources().keySet().stream()
                .filter(device -> isBehind(model.resource(device), name))
                .toList();
        if (devices.isEmpty()) {
            SimulatedQueue station = new SimulatedQueue(scheduler, resource);
            station.startBackground(longestVisit(model, List.of(name)));
            stations.put(name, station);
            return station.occupancy();
        }
        SimulatedPaths.Link link = new SimulatedPaths.Link(new OccupancyCounter(scheduler, 0), resource.servers());
        links.put(name, link);
        if (resource.background() > 0) {
            double seconds = longestVisit(model, devices) / resource.servers();
            BackgroundArrivals.start(scheduler, seconds / resource.background(), paths.foreignTransfer(link, seconds));
        }
        return link.occupancy();
    }

    private OccupancyCounter pool(String name, double size, double background) {
        SimulatedPool pool = new SimulatedPool(scheduler, size, background);
        pools.put(name, pool);
        return pool.occupancy();
    }

    private static boolean isBehind(Resource device, String path) {
        Attachment attachment = device.attachment();
        return attachment != null && attachment.routes().stream().anyMatch(route -> route.contains(path));
    }

    /** The longest mean visit or transfer, which background requests take for their size. */
    private static double longestVisit(Model model, List<String> resources) {
        List<Double> seconds = new ArrayList<>();
        model.workloads()
                .forEach((name, workload) -> workload.work().forEach((resource, demand) -> {
                    if (resources.contains(resource)) {
                        Attachment attachment = model.resource(resource).attachment();
                        seconds.add(demand.serviceTime() * (attachment == null ? 1 : attachment.transferShareOf(name)));
                    }
                }));
        model.tasks().values().stream()
                .filter(task -> resources.contains(task.processor()))
                .flatMap(task -> task.entries().values().stream())
                .forEach(entry -> entry.phases().forEach(phase -> seconds.add(phase.demand())));
        return seconds.stream().filter(time -> time > 0).max(Double::compare).orElse(1.0);
    }
}
