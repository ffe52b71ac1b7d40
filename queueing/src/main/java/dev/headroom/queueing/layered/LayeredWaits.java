package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Model;

/** The ways to estimate the waits in a layered model. */
public enum LayeredWaits {
    /** The paper's, carried over to many threads and cores. */
    PUBLISHED,

    /** Also follows each request from visit to visit: see {@link ReturnVisits} and {@link OwnLaterPhases}. */
    REFINED;

    /** Following requests costs the square of the clients that are told apart, which is too much beyond this many. */
    private static final int MOST_FOLLOWED = 100;

    /** This way, or the paper's if the model is too large for it. */
    LayeredWaits affordableFor(Model model) {
        boolean apart = tellsEntriesApart(model);
        int clients = model.tasks().values().stream()
                .mapToInt(task -> apart ? task.entries().size() : 1)
                .sum();
        return clients + model.workloads().size() > MOST_FOLLOWED ? PUBLISHED : this;
    }

    /**
     * Whether each entry's requests get waits of their own, and not those of their task. That costs several times as much.
     * It pays where a request causes much of some entry's load, as a user does, or its own later phases.
     */
    boolean tellsEntriesApart(Model model) {
        boolean laterPhases = model.tasks().values().stream()
                .flatMap(task -> task.entries().values().stream())
                .anyMatch(entry -> entry.phases().size() > 1);
        return this == REFINED && (laterPhases || !model.open());
    }

    /** What the requests of each flow conclude from the graph's present times and rates, by the flow's index. */
    ArrivalInstantWait.Outcome[] outcomes(RequestGraph graph, ThreadInterlock interlock) {
        return this == PUBLISHED
                ? graph.flows.stream()
                        .map(flow -> PublishedWait.of(interlock, flow))
                        .toArray(ArrivalInstantWait.Outcome[]::new)
                : RefinedWait.ofAll(graph, interlock);
    }
}
