package dev.headroom.queueing.layered;

/** An actor as it makes requests: either while its own caller waits, or in the phases after the reply. */
final class Client {
    final Actor actor;
    final boolean late;
    int index;

    Client(Actor actor, boolean late) {
        this.actor = actor;
        this.late = late;
    }
}
