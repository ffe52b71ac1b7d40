package dev.headroom.queueing.layered;

import dev.headroom.queueing.layered.RequestGraphNode.Role;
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
    final List<RequestGraphNode> actors = new ArrayList<>();

    final List<LayeredEntry> operations = new ArrayList<>();
    final List<RequestFlow> flows = new ArrayList<>();
    final List<CallingNode> clients = new ArrayList<>();
    final List<Source> sources = new ArrayList<>();

    final LayeredWaits waits;

    /** How many arcs there are. */
    final int arcs;

    private final Model model;
    private final boolean entriesApart;
    private final TaskGraph calls;
    private final Map<String, RequestGraphNode> servers = new LinkedHashMap<>();
    private final Map<String, LayeredEntry> entries = new HashMap<>();
    private final Map<String, LayeredEntry> mailboxes = new HashMap<>();

    /** Where requests come from: a workload, or a resource's background. */
    record Source(LayeredEntry request, Intensity intensity) {}

    RequestGraph(Model model, LayeredWaits wanted) {
        waits = wanted.affordableFor(model);
        entriesApart = waits.tellsEntriesApart(model);
        this.model = model;
        calls = new TaskGraph(model.tasks());
        model.workloads().forEach(this::addWorkload);
        servers.values().stream().filter(RequestGraphNode::backgroundArrives).forEach(this::addBackground);
        Set<RequestGraphNode> placed = new HashSet<>();
        servers.values().forEach(server -> place(server, placed));
        sources.forEach(source -> place(source.request().actor, placed));
        List<RequestArc> all =
                flows.stream().flatMap(flow -> flow.arcs.stream()).toList();
        arcs = all.size();
        for (int i = 0; i < arcs; i++) {
            all.get(i).index = i;
        }
    }

    Optional<RequestGraphNode> server(String name) {
        return Optional.ofNullable(servers.get(name));
    }

    private void addWorkload(String name, Workload workload) {
        double users = workload.population();
        RequestGraphNode actor = new RequestGraphNode(
                name, Role.WORKLOAD, Resource.of(Resource.Kind.DELAY).withServers(users));
        LayeredEntry request = section(actor, workload, workload.work());
        addCalls(request.phases.get(0), request.replying, workload.calls());
        sources.add(new Source(request, workload.intensity()));
    }

    private void addBackground(RequestGraphNode server) {
        Resource endless = Resource.of(Resource.Kind.DELAY).withServers(Double.POSITIVE_INFINITY);
        Workload load = Workload.open(server.resource.background() * server.peakRate());
        Work work = Work.NONE.with(server.name, Demand.of(1));
        sources.add(new Source(
                section(new RequestGraphNode(server.name, Role.BACKGROUND, endless), load, work), load.intensity()));
    }

    private LayeredEntry section(RequestGraphNode actor, Workload workload, Work work) {
        LayeredEntry operation = new LayeredEntry(actor, entriesApart);
        EntryPhase phase = new EntryPhase(0, false, false);
        operation.phases.add(phase);
        work.demands().forEach((name, demand) -> {
            if (demand.seconds() > 0) {
                RequestFlow flow = flow(operation.replying, resource(name), workload.priority(), workload.weight());
                phase.arcs.add(new RequestArc(flow, demand, null));
            }
        });
        work.holding().forEach((name, held) -> {
            RequestGraphNode pool = resource(name);
            RequestFlow flow = flow(operation.replying, pool, workload.priority(), 1);
            Demand once = Demand.of(1, 0).withQueueing(pool.resource.queueing());
            phase.arcs.add(new RequestArc(flow, once, section(pool, workload, held)));
        });
        return operation;
    }

    private void addCalls(EntryPhase phase, CallingNode client, Map<String, Double> counts) {
        counts.forEach((name, count) -> {
            if (count > 0) {
                Task task = Objects.requireNonNull(model.tasks().get(calls.taskOf(name)));
                Task.Entry entry = Objects.requireNonNull(task.entries().get(name));
                if (entry.asynchronous()) {
                    LayeredEntry mailbox = mailbox(name, task, entry);
                    phase.arcs.add(new RequestArc(flow(client, mailbox.actor, 0, 1), Demand.of(count, 0), mailbox));
                } else {
                    phase.arcs.add(call(client, count, name, task, entry));
                }
            }
        });
    }

    private RequestArc call(CallingNode client, double count, String name, Task task, Task.Entry entry) {
        LayeredEntry callee = entry(name, task, entry);
        return new RequestArc(
                flow(client, callee.actor, entry.priority(), 1), Demand.of(count, task.networkDelay()), callee);
    }

    /** Stands before an asynchronous entry. It has endless threads, each of which replies at once and then makes the call. */
    private LayeredEntry mailbox(String name, Task task, Task.Entry entry) {
        LayeredEntry known = mailboxes.get(name);
        if (known != null) {
            return known;
        }
        Resource endless = Resource.of(Resource.Kind.POOL).withServers(Double.POSITIVE_INFINITY);
        LayeredEntry operation =
                new LayeredEntry(new RequestGraphNode(calls.taskOf(name), Role.THREADS, endless), true);
        mailboxes.put(name, operation);
        EntryPhase delivery = new EntryPhase(0, false, false);
        delivery.arcs.add(call(operation.replied, 1, name, task, entry));
        operation.phases.addAll(List.of(new EntryPhase(0, false, false), delivery));
        return operation;
    }

    private LayeredEntry entry(String name, Task task, Task.Entry entry) {
        LayeredEntry known = entries.get(name);
        if (known != null) {
            return known;
        }
        Resource threads = Resource.of(Resource.Kind.POOL)
                .withServers(task.threads())
                .withScheduling(Resource.Scheduling.PRIORITY);
        RequestGraphNode actor =
                servers.computeIfAbsent(calls.taskOf(name), key -> new RequestGraphNode(key, Role.THREADS, threads));
        LayeredEntry operation = new LayeredEntry(actor, entriesApart);
        entries.put(name, operation);
        for (Task.Phase given : entry.phases()) {
            CallingNode client = operation.phases.isEmpty() ? operation.replying : operation.replied;
            EntryPhase phase = new EntryPhase(given.delay(), given.geometricCalls(), given.demand() > 0);
            if (given.demand() > 0) {
                double slice = given.demand() / given.slices();
                Demand demand = Demand.of(given.slices(), slice).withVariance(given.variability() * slice * slice);
                phase.arcs.add(
                        new RequestArc(flow(client, resource(task.processor()), task.priority(), 1), demand, null));
            }
            addCalls(phase, client, given.calls());
            operation.phases.add(phase);
        }
        return operation;
    }

    private RequestGraphNode resource(String name) {
        Resource resource = model.resource(name);
        Role role = resource.isHeld() ? Role.THREADS : resource.kind() == Resource.Kind.DELAY ? Role.DELAY : Role.QUEUE;
        return servers.computeIfAbsent(name, key -> new RequestGraphNode(key, role, resource));
    }

    private RequestFlow flow(CallingNode client, RequestGraphNode server, int givenPriority, double givenWeight) {
        int priority = server.resource.scheduling() == Resource.Scheduling.PRIORITY ? givenPriority : 0;
        double weight = server.resource.scheduling() == Resource.Scheduling.WEIGHTED ? givenWeight : 1;
        for (RequestFlow flow : client.actor.outgoing) {
            if (flow.client == client && flow.server == server && flow.priority == priority && flow.weight == weight) {
                return flow;
            }
        }
        RequestFlow flow = new RequestFlow(client, server, priority, weight);
        client.makesRequests = true;
        client.actor.outgoing.add(flow);
        server.incoming.add(flow);
        flow.index = flows.size();
        flows.add(flow);
        return flow;
    }

    private void place(RequestGraphNode actor, Set<RequestGraphNode> placed) {
        if (!placed.add(actor)) {
            return;
        }
        actor.incoming.forEach(flow -> place(flow.client.actor, placed));
        actor.index = actors.size();
        actors.add(actor);
        for (LayeredEntry operation : actor.operations) {
            operation.index = operations.size();
            operations.add(operation);
        }
        for (CallingNode client : actor.clients) {
            client.index = clients.size();
            clients.add(client);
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
