package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Model;

/** The ways to estimate the waits in a layered model. */
public enum LayeredWaits {
    /** The paper's, carried over to many threads and cores. */
    PUBLISHED,

    /** Also follows each request from visit to visit: see {@link ReturnVisits} and {@link OwnLaterPhases}. */
    REFINED;

    /** Following requests costs the square of the entries and workloads, which is too much beyond this many. */
    private static final int MOST_FOLLOWED = 200;

    /** This way, or the paper's if the model is too large for it. */
    LayeredWaits affordableFor(Model model) {
        int entries = model.tasks().values().stream()
                .mapToInt(task -> task.entries().size())
                .sum();
        return entries + model.workloads().size() > MOST_FOLLOWED ? PUBLISHED : this;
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
