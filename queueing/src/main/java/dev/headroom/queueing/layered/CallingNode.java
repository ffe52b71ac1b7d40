package dev.headroom.queueing.layered;

/** An actor as it makes requests: either while its own caller waits, or in the phases after the reply. */
final class CallingNode {
    final RequestGraphNode actor;
    final boolean late;
    int index;

    CallingNode(RequestGraphNode actor, boolean late) {
        this.actor = actor;
        this.late = late;
    }
}
