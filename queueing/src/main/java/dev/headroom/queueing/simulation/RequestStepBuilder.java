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

/** Turns what a model says of one workload into the stops that its requests make in a {@link SimulatedSystem}. */
final class RequestStepBuilder {
    private final SimulatedSystem system;
    private final EventScheduler scheduler;
    private final Model model;
    private final String workload;
    private final Map<Invocation, TaskCall.Target> targets = new HashMap<>();

    private record Invocation(String entry, boolean awaited) {}

    /** Who is running, the workload or a task, and whether the workload's request is waiting for it. */
    private record Requester(String name, int priority, double weight, boolean awaited) {}

    private RequestStepBuilder(SimulatedSystem system, Model model, String workload) {
        this.system = system;
        this.scheduler = system.scheduler;
        this.model = model;
        this.workload = workload;
    }

    static RequestStep of(SimulatedSystem system, Model model, String name) {
        RequestStepBuilder itinerary = new RequestStepBuilder(system, model, name);
        Workload workload = model.workload(name);
        Requester runner = new Requester(name, workload.priority(), workload.weight(), true);
        List<RepeatedSteps.CountedStep> legs = itinerary.legs(runner, workload.work());
        workload.calls()
                .forEach((entry, count) ->
                        legs.add(new RepeatedSteps.CountedStep(itinerary.call(runner, entry), count)));
        return RepeatedSteps.counted(system.scheduler.random, legs);
    }

    private List<RepeatedSteps.CountedStep> legs(Requester runner, Work work) {
        List<RepeatedSteps.CountedStep> legs = new ArrayList<>();
        work.demands().forEach((resource, demand) -> {
            if (demand.seconds() > 0) {
                RequestStep visit = visit(runner, resource, demand.serviceTime(), demand.variability());
                legs.add(new RepeatedSteps.CountedStep(visit, demand.visits()));
            }
        });
        work.holding().forEach((pool, held) -> {
            RequestStep inside = RepeatedSteps.counted(scheduler.random, legs(runner, held));
            legs.add(new RepeatedSteps.CountedStep(hold(runner, pool, inside), 1));
        });
        return legs;
    }

    private RequestStep visit(Requester runner, String name, double mean, double variability) {
        TimeSpentCounter.Recorder recorder = recorder(runner, name);
        SimulatedQueue station = system.stations.get(name);
        if (station != null) {
            return station.visit(recorder, runner.priority(), runner.weight(), mean, variability);
        }
        Attachment attachment = model.resource(name).attachment();
        if (attachment == null) {
            return RequestStep.pause(scheduler, recorder, mean, variability, system.occupancies.get(name));
        }
        List<List<SimulatedPaths.Link>> routes = attachment.routes().stream()
                .map(route -> route.stream().map(system.links::get).toList())
                .toList();
        SimulatedPaths.Device device = new SimulatedPaths.Device(
                attachment, routes, attachment.transferShareOf(workload), recorder, linkRecorders(runner, attachment));
        return hold(runner, name, system.paths.service(device, mean, variability));
    }

    private Map<SimulatedPaths.Link, TimeSpentCounter.Recorder> linkRecorders(Requester runner, Attachment attachment) {
        Map<SimulatedPaths.Link, TimeSpentCounter.Recorder> recorders = new HashMap<>();
        attachment
                .routes()
                .forEach(route -> route.forEach(path -> recorders.put(system.links.get(path), recorder(runner, path))));
        return recorders;
    }

    private RequestStep hold(Requester runner, String name, RequestStep work) {
        SimulatedPool pool = Objects.requireNonNull(system.pools.get(name), name);
        boolean ranked = model.resource(name).scheduling() == Resource.Scheduling.PRIORITY;
        return new HoldingStep(
                scheduler, recorder(runner, name), pool, pool.line(ranked ? runner.priority() : 0), work);
    }

    private RequestStep call(Requester caller, String entry) {
        Invocation invocation = new Invocation(entry, caller.awaited());
        TaskCall.Target target = targets.get(invocation);
        if (target == null) {
            target = target(entry, caller.awaited());
            targets.put(invocation, target);
        }
        return new TaskCall(scheduler, system.tally(caller.name(), entry), target);
    }

    private TaskCall.Target target(String entryName, boolean awaited) {
        Map.Entry<String, Task> owner = model.tasks().entrySet().stream()
                .filter(task -> task.getValue().entries().containsKey(entryName))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No task has an entry " + entryName + "."));
        Task task = owner.getValue();
        Task.Entry entry = Objects.requireNonNull(task.entries().get(entryName));
        Requester first = new Requester(owner.getKey(), task.priority(), 1, awaited && !entry.asynchronous());
        Requester later = new Requester(owner.getKey(), task.priority(), 1, false);
        List<RequestStep> laterPhases = entry.phases().stream()
                .skip(1)
                .map(phase -> phase(later, task, phase))
                .toList();
        SimulatedPool threads = Objects.requireNonNull(system.pools.get(owner.getKey()));
        return new TaskCall.Target(
                recorder(first, owner.getKey()),
                threads,
                threads.line(entry.priority()),
                task.networkDelay(),
                entry.asynchronous(),
                phase(first, task, entry.phases().get(0)),
                laterPhases.isEmpty() ? null : RepeatedSteps.inTurn(scheduler.random, laterPhases));
    }

    private RequestStep phase(Requester runner, Task task, Task.Phase phase) {
        List<RequestStep> slice = phase.demand() > 0
                ? List.of(visit(runner, task.processor(), phase.demand() / phase.slices(), phase.variability()))
                : List.of();
        List<RepeatedSteps.CountedStep> legs = new ArrayList<>();
        phase.calls().forEach((entry, count) -> {
            List<RequestStep> callThenSlice = new ArrayList<>(slice);
            callThenSlice.add(0, call(runner, entry));
            legs.add(new RepeatedSteps.CountedStep(RepeatedSteps.inTurn(scheduler.random, callThenSlice), count));
        });
        List<RequestStep> steps = new ArrayList<>(slice);
        if (phase.delay() > 0) {
            steps.add(RequestStep.pause(scheduler, recorder(runner, runner.name()), phase.delay(), 1, null));
        }
        if (!legs.isEmpty()) {
            steps.add(
                    phase.geometricCalls()
                            ? RepeatedSteps.geometric(scheduler.random, legs)
                            : RepeatedSteps.counted(scheduler.random, legs));
        }
        return RepeatedSteps.inTurn(scheduler.random, steps);
    }

    private TimeSpentCounter.Recorder recorder(Requester runner, String resource) {
        return new TimeSpentCounter.Recorder(system.account(workload, resource), runner.awaited());
    }
}
