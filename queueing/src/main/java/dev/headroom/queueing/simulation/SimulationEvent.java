package dev.headroom.queueing.simulation;

import org.jspecify.annotations.Nullable;

/** Something that waits for its moment, in at most one {@link EventHeap} at a time. */
abstract class SimulationEvent {
    static final int NOWHERE = -1;

    double time;
    int slot = NOWHERE;

    /** While at a station: when it came, and whose it is. Background load is nobody's. */
    double since;

    TimeSpentCounter.@Nullable Recorder owner;

    /** Returns what goes on at the same instant, or null when everything that this set in motion is waiting. */
    abstract @Nullable SimulationEvent happen();
}
