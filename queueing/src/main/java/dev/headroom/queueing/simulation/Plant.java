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
final class Plant {
    final Agenda agenda;
    final Switchboard switchboard;
    final Map<String, Occupancy> occupancies = new LinkedHashMap<>();
    final Map<String, Station> stations = new HashMap<>();
    final Map<String, Gate> gates = new HashMap<>();
    final Map<String, Switchboard.Link> links = new HashMap<>();
    private final Map<List<String>, Account> accounts = new HashMap<>();
    private final Map<List<String>, Call.Tally> calls = new LinkedHashMap<>();

    Plant(Model model, long seed) {
        agenda = new Agenda(seed);
        switchboard = new Switchboard(agenda);
        model.resources().forEach((name, resource) -> occupancies.put(name, add(model, name, resource)));
        model.tasks().forEach((name, task) -> occupancies.put(name, gate(name, task.threads(), 0)));
    }

    Account account(String workload, String resource) {
        return accounts.computeIfAbsent(List.of(workload, resource), unused -> new Account());
    }

    void clearAccounts() {
        for (Account account : accounts.values()) {
            account.residence = 0;
            account.busy = 0;
        }
    }

    Call.Tally tally(String caller, String entry) {
        return calls.computeIfAbsent(List.of(caller, entry), unused -> new Call.Tally());
    }

    List<Interval.Calls> readCalls() {
        return calls.entrySet().stream()
                .map(call ->
                        call.getValue().read(call.getKey().get(0), call.getKey().get(1)))
                .toList();
    }

    private Occupancy add(Model model, String name, Resource resource) {
        if (resource.kind() == Resource.Kind.DELAY) {
            return new Occupancy(agenda, 0);
        }
        if (resource.isHeld() || resource.attachment() != null) {
            return gate(name, resource.servers(), resource.background());
        }
        List<String> devices = model.resources().keySet().stream()
                .filter(device -> isBehind(model.resource(device), name))
                .toList();
        if (devices.isEmpty()) {
            Station station = new Station(agenda, resource);
            station.startBackground(longestVisit(model, List.of(name)));
            stations.put(name, station);
            return station.occupancy();
        }
        Switchboard.Link link = new Switchboard.Link(new Occupancy(agenda, 0), resource.servers());
        links.put(name, link);
        if (resource.background() > 0) {
            double seconds = longestVisit(model, devices) / resource.servers();
            Arrivals.start(agenda, seconds / resource.background(), switchboard.foreignTransfer(link, seconds));
        }
        return link.occupancy();
    }

    private Occupancy gate(String name, double size, double background) {
        Gate gate = new Gate(agenda, size, background);
        gates.put(name, gate);
        return gate.occupancy();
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
