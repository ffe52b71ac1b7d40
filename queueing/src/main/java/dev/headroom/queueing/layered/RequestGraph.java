package dev.headroom.queueing.layered;

import dev.headroom.queueing.layered.Actor.Role;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The part of a model that its workloads reach, after the paper's processor transformation. */
final class RequestGraph {
    /** Callers before their callees. */
    final List<Actor> actors = new ArrayList<>();

    final List<Operation> operations = new ArrayList<>();
    final List<Flow> flows = new ArrayList<>();
    final List<Client> clients = new ArrayList<>();
    final List<Source> sources = new ArrayList<>();

    private final Model model;
    private final TaskGraph calls;
    private final Map<String, Actor> servers = new LinkedHashMap<>();
    private final Map<String, Operation> entries = new HashMap<>();
    private final Map<String, Operation> mailboxes = new HashMap<>();

    /** Where requests come from: a workload, or a resource's background. */
    record Source(Operation request, Intensity intensity) {}

    RequestGraph(Model model) {
        this.model = model;
        calls = new TaskGraph(model.tasks());
        model.workloads().forEach(this::addWorkload);
        servers.values().stream().filter(Actor::backgroundArrives).forEach(this::addBackground);
        Set<Actor> placed = new HashSet<>();
        servers.values().forEach(server -> place(server, placed));
        sources.forEach(source -> place(source.request().actor, placed));
    }

    Optional<Actor> server(String name) {
        return Optional.ofNullable(servers.get(name));
    }

    private void addWorkload(String name, Workload workload) {
        double users =
                workload.intensity() instanceof Intensity.Closed closed ? closed.users() : Double.POSITIVE_INFINITY;
        Actor actor =
                new Actor(name, Role.WORKLOAD, Resource.of(Resource.Kind.DELAY).withServers(users));
        Operation request = section(actor, workload, workload.work());
        addCalls(request.phases.get(0), actor.replying, workload.calls());
        sources.add(new Source(request, workload.intensity()));
    }

    private void addBackground(Actor server) {
        Resource endless = Resource.of(Resource.Kind.DELAY).withServers(Double.POSITIVE_INFINITY);
        Workload load = Workload.open(server.resource.background() * server.peakRate());
        Work work = Work.NONE.with(server.name, Demand.of(1));
        sources.add(
                new Source(section(new Actor(server.name, Role.BACKGROUND, endless), load, work), load.intensity()));
    }

    private Operation section(Actor actor, Workload workload, Work work) {
        Operation operation = new Operation(actor);
        Phase phase = new Phase(0, false, false);
        operation.phases.add(phase);
        work.demands().forEach((name, demand) -> {
            if (demand.seconds() > 0) {
                Flow flow = flow(actor.replying, resource(name), workload.priority(), workload.weight());
                phase.arcs.add(new Arc(flow, demand, null));
            }
        });
        work.holding().forEach((name, held) -> {
            Actor pool = resource(name);
            Flow flow = flow(actor.replying, pool, workload.priority(), 1);
            Demand once = Demand.of(1, 0).withQueueing(pool.resource.queueing());
            phase.arcs.add(new Arc(flow, once, section(pool, workload, held)));
        });
        return operation;
    }

    private void addCalls(Phase phase, Client client, Map<String, Double> counts) {
        counts.forEach((name, count) -> {
            if (count > 0) {
                Task task = Objects.requireNonNull(model.tasks().get(calls.taskOf(name)));
                Task.Entry entry = Objects.requireNonNull(task.entries().get(name));
                if (entry.asynchronous()) {
                    Operation mailbox = mailbox(name, task, entry);
                    phase.arcs.add(new Arc(flow(client, mailbox.actor, 0, 1), Demand.of(count, 0), mailbox));
                } else {
                    phase.arcs.add(call(client, count, name, task, entry));
                }
            }
        });
    }

    private Arc call(Client client, double count, String name, Task task, Task.Entry entry) {
        Operation callee = entry(name, task, entry);
        return new Arc(flow(client, callee.actor, entry.priority(), 1), Demand.of(count, task.networkDelay()), callee);
    }

    /** Stands before an asynchronous entry. It has endless threads, each of which replies at once and then makes the call. */
    private Operation mailbox(String name, Task task, Task.Entry entry) {
        Operation known = mailboxes.get(name);
        if (known != null) {
            return known;
        }
        Resource endless = Resource.of(Resource.Kind.POOL).withServers(Double.POSITIVE_INFINITY);
        Operation operation = new Operation(new Actor(calls.taskOf(name), Role.THREADS, endless));
        mailboxes.put(name, operation);
        Phase delivery = new Phase(0, false, false);
        delivery.arcs.add(call(operation.actor.replied, 1, name, task, entry));
        operation.phases.addAll(List.of(new Phase(0, false, false), delivery));
        return operation;
    }

    private Operation entry(String name, Task task, Task.Entry entry) {
        Operation known = entries.get(name);
        if (known != null) {
            return known;
        }
        Resource threads = Resource.of(Resource.Kind.POOL)
                .withServers(task.threads())
                .withScheduling(Resource.Scheduling.PRIORITY);
        Actor actor = servers.computeIfAbsent(calls.taskOf(name), key -> new Actor(key, Role.THREADS, threads));
        Operation operation = new Operation(actor);
        entries.put(name, operation);
        for (Task.Phase given : entry.phases()) {
            Client client = operation.phases.isEmpty() ? actor.replying : actor.replied;
            Phase phase = new Phase(given.delay(), given.geometricCalls(), given.demand() > 0);
            if (given.demand() > 0) {
                double slice = given.demand() / given.slices();
                Demand demand = Demand.of(given.slices(), slice).withVariance(given.variability() * slice * slice);
                phase.arcs.add(new Arc(flow(client, resource(task.processor()), task.priority(), 1), demand, null));
            }
            addCalls(phase, client, given.calls());
            operation.phases.add(phase);
        }
        return operation;
    }

    private Actor resource(String name) {
        Resource resource = model.resource(name);
        Role role = resource.isHeld() ? Role.THREADS : resource.kind() == Resource.Kind.DELAY ? Role.DELAY : Role.QUEUE;
        return servers.computeIfAbsent(name, key -> new Actor(key, role, resource));
    }

    private Flow flow(Client client, Actor server, int givenPriority, double givenWeight) {
        int priority = server.resource.scheduling() == Resource.Scheduling.PRIORITY ? givenPriority : 0;
        double weight = server.resource.scheduling() == Resource.Scheduling.WEIGHTED ? givenWeight : 1;
        for (Flow flow : client.actor.outgoing) {
            if (flow.client == client && flow.server == server && flow.priority == priority && flow.weight == weight) {
                return flow;
            }
        }
        Flow flow = new Flow(client, server, priority, weight);
        client.actor.outgoing.add(flow);
        server.incoming.add(flow);
        flows.add(flow);
        return flow;
    }

    private void place(Actor actor, Set<Actor> placed) {
        if (!placed.add(actor)) {
            return;
        }
        actor.incoming.forEach(flow -> place(flow.client.actor, placed));
        actors.add(actor);
        for (Operation operation : actor.operations) {
            operation.index = operations.size();
            operations.add(operation);
        }
        if (!actor.operations.isEmpty()) {
            for (Client client : List.of(actor.replying, actor.replied)) {
                client.index = clients.size();
                clients.add(client);
            }
        }
        boolean outlivesCalls = actor.operations.stream().anyMatch(operation -> operation.phases.size() > 1);
        actor.concurrency = actor.incoming.isEmpty() || outlivesCalls
                ? Double.POSITIVE_INFINITY
                : actor.incoming.stream()
                        .map(flow -> flow.client.actor)
                        .distinct()
                        .mapToDouble(caller -> Math.min(Math.ceil(caller.size), caller.concurrency))
                        .sum();
    }
}
