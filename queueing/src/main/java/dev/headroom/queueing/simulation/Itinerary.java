package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Turns what a model says of one workload into the stops that its requests make in a {@link Plant}. */
final class Itinerary {
    private final Plant plant;
    private final Agenda agenda;
    private final Model model;
    private final String workload;
    private final Map<Invocation, Call.Target> targets = new HashMap<>();

    private record Invocation(String entry, boolean awaited) {}

    /** Who is running, the workload or a task, and whether the workload's request is waiting for it. */
    private record Runner(String name, int priority, double weight, boolean awaited) {}

    private Itinerary(Plant plant, Model model, String workload) {
        this.plant = plant;
        this.agenda = plant.agenda;
        this.model = model;
        this.workload = workload;
    }

    static Stop of(Plant plant, Model model, String name) {
        Itinerary itinerary = new Itinerary(plant, model, name);
        Workload workload = model.workload(name);
        Runner runner = new Runner(name, workload.priority(), workload.weight(), true);
        List<Circuit.Leg> legs = itinerary.legs(runner, workload.work());
        workload.calls().forEach((entry, count) -> legs.add(new Circuit.Leg(itinerary.call(runner, entry), count)));
        return Circuit.counted(plant.agenda.chance, legs);
    }

    private List<Circuit.Leg> legs(Runner runner, Work work) {
        List<Circuit.Leg> legs = new ArrayList<>();
        work.demands().forEach((resource, demand) -> {
            if (demand.seconds() > 0) {
                Stop visit = visit(runner, resource, demand.serviceTime(), demand.variability());
                legs.add(new Circuit.Leg(visit, demand.visits()));
            }
        });
        work.holding().forEach((pool, held) -> {
            Stop inside = Circuit.counted(agenda.chance, legs(runner, held));
            legs.add(new Circuit.Leg(hold(runner, pool, inside), 1));
        });
        return legs;
    }

    private Stop visit(Runner runner, String name, double mean, double variability) {
        Account.Pen pen = pen(runner, name);
        Station station = plant.stations.get(name);
        if (station != null) {
            return station.visit(pen, runner.priority(), runner.weight(), mean, variability);
        }
        Attachment attachment = model.resource(name).attachment();
        if (attachment == null) {
            return Stop.pause(agenda, pen, mean, variability, plant.occupancies.get(name));
        }
        List<List<Switchboard.Link>> routes = attachment.routes().stream()
                .map(route -> route.stream().map(plant.links::get).toList())
                .toList();
        Switchboard.Device device = new Switchboard.Device(
                attachment, routes, attachment.transferShareOf(workload), pen, linkPens(runner, attachment));
        return hold(runner, name, plant.switchboard.service(device, mean, variability));
    }

    private Map<Switchboard.Link, Account.Pen> linkPens(Runner runner, Attachment attachment) {
        Map<Switchboard.Link, Account.Pen> pens = new HashMap<>();
        attachment.routes().forEach(route -> route.forEach(path -> pens.put(plant.links.get(path), pen(runner, path))));
        return pens;
    }

    private Stop hold(Runner runner, String name, Stop work) {
        Gate gate = Objects.requireNonNull(plant.gates.get(name), name);
        boolean ranked = model.resource(name).scheduling() == Resource.Scheduling.PRIORITY;
        return new Hold(agenda, pen(runner, name), gate, gate.line(ranked ? runner.priority() : 0), work);
    }

    private Stop call(Runner caller, String entry) {
        Invocation invocation = new Invocation(entry, caller.awaited());
        Call.Target target = targets.get(invocation);
        if (target == null) {
            target = target(entry, caller.awaited());
            targets.put(invocation, target);
        }
        return new Call(agenda, plant.tally(caller.name(), entry), target);
    }

    private Call.Target target(String entryName, boolean awaited) {
        Map.Entry<String, Task> owner = model.tasks().entrySet().stream()
                .filter(task -> task.getValue().entries().containsKey(entryName))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No task has an entry " + entryName + "."));
        Task task = owner.getValue();
        Task.Entry entry = Objects.requireNonNull(task.entries().get(entryName));
        Runner first = new Runner(owner.getKey(), task.priority(), 1, awaited && !entry.asynchronous());
        Runner later = new Runner(owner.getKey(), task.priority(), 1, false);
        List<Stop> laterPhases = entry.phases().stream()
                .skip(1)
                .map(phase -> phase(later, task, phase))
                .toList();
        Gate threads = Objects.requireNonNull(plant.gates.get(owner.getKey()));
        return new Call.Target(
                pen(first, owner.getKey()),
                threads,
                threads.line(entry.priority()),
                task.networkDelay(),
                entry.asynchronous(),
                phase(first, task, entry.phases().get(0)),
                laterPhases.isEmpty() ? null : Circuit.inTurn(agenda.chance, laterPhases));
    }

    private Stop phase(Runner runner, Task task, Task.Phase phase) {
        List<Stop> slice = phase.demand() > 0
                ? List.of(visit(runner, task.processor(), phase.demand() / phase.slices(), phase.variability()))
                : List.of();
        List<Circuit.Leg> legs = new ArrayList<>();
        phase.calls().forEach((entry, count) -> {
            List<Stop> callThenSlice = new ArrayList<>(slice);
            callThenSlice.add(0, call(runner, entry));
            legs.add(new Circuit.Leg(Circuit.inTurn(agenda.chance, callThenSlice), count));
        });
        List<Stop> stops = new ArrayList<>(slice);
        if (phase.delay() > 0) {
            stops.add(Stop.pause(agenda, pen(runner, runner.name()), phase.delay(), 1, null));
        }
        if (!legs.isEmpty()) {
            stops.add(
                    phase.geometricCalls()
                            ? Circuit.geometric(agenda.chance, legs)
                            : Circuit.counted(agenda.chance, legs));
        }
        return Circuit.inTurn(agenda.chance, stops);
    }

    private Account.Pen pen(Runner runner, String resource) {
        return new Account.Pen(plant.account(workload, resource), runner.awaited());
    }
}
