package dev.headroom.queueing.simulation;

import java.util.Arrays;

/** Events in order of time. Each knows its slot, so that it can be moved without a search. */
final class EventHeap {
    private SimulationEvent[] events = new SimulationEvent[8];
    private int size;

    int size() {
        return size;
    }

    double firstTime() {
        return size == 0 ? Double.POSITIVE_INFINITY : events[0].time;
    }

    /** Adds the event, or moves it if it is here already. */
    void put(SimulationEvent event, double time) {
        event.time = time;
        if (event.slot != SimulationEvent.NOWHERE) {
            sink(event, rise(event, event.slot));
            return;
        }
        if (size == events.length) {
            events = Arrays.copyOf(events, 2 * size);
        }
        place(event, rise(event, size++));
    }

    SimulationEvent takeFirst() {
        SimulationEvent first = events[0];
        first.slot = SimulationEvent.NOWHERE;
        if (--size > 0) {
            sink(events[size], 0);
        }
        return first;
    }

    private int rise(SimulationEvent event, int from) {
        int slot = from;
        while (slot > 0 && events[(slot - 1) / 2].time > event.time) {
            place(events[(slot - 1) / 2], slot);
            slot = (slot - 1) / 2;
        }
        return slot;
    }

    private void sink(SimulationEvent event, int from) {
        int slot = from;
        for (int child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
            if (child + 1 < size && events[child + 1].time < events[child].time) {
                child++;
            }
            if (events[child].time >= event.time) {
                break;
            }
            place(events[child], slot);
            slot = child;
        }
        place(event, slot);
    }

    private void place(SimulationEvent event, int slot) {
        events[slot] = event;
        event.slot = slot;
    }
}
