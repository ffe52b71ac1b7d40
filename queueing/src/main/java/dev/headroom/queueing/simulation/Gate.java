package dev.headroom.queueing.simulation;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A pool, a lock or a task's threads: a request holds one place for as long as it needs, or waits for one.
 *
 * <p>A fractional size is rounded up. To make up for that, a place given back while all are taken rests a little.
 */
final class Gate {
    private final Agenda agenda;
    private final Occupancy occupancy;
    private final double places;
    private final double restPerSecond;
    private final TreeMap<Integer, Deque<Event>> linesByPriority = new TreeMap<>(Comparator.reverseOrder());
    private List<Deque<Event>> lines = List.of();
    private int taken;
    private int resting;

    Gate(Agenda agenda, double size, double background) {
        this.agenda = agenda;
        double reserved = background == 0 ? 0 : size * background;
        occupancy = new Occupancy(agenda, reserved);
        places = Math.ceil(size - reserved);
        restPerSecond = Double.isInfinite(size) ? 0 : places / (size - reserved) - 1;
    }

    Occupancy occupancy() {
        return occupancy;
    }

    /** The waiting line for requests of this priority. */
    Deque<Event> line(int priority) {
        Deque<Event> line = linesByPriority.computeIfAbsent(priority, unused -> new ArrayDeque<>());
        lines = List.copyOf(linesByPriority.values());
        return line;
    }

    /** Returns the request if it has a place at once. Otherwise it happens when it gets one. */
    @Nullable
    Event acquire(Deque<Event> line, Event request) {
        occupancy.enter();
        if (taken >= places) {
            line.add(request);
            return null;
        }
        taken++;
        occupancy.setBusy(taken - resting);
        return request;
    }

    void release(double heldSeconds) {
        occupancy.leave();
        if (restPerSecond == 0 || taken < places) {
            passOn();
            return;
        }
        resting++;
        occupancy.setBusy(taken - resting);
        agenda.after(heldSeconds * restPerSecond, new Event() {
            @Override
            @Nullable
            Event happen() {
                resting--;
                passOn();
                return null;
            }
        });
    }

    private void passOn() {
        taken--;
        for (int i = 0; i < lines.size(); i++) {
            Event next = lines.get(i).poll();
            if (next != null) {
                taken++;
                agenda.after(0, next);
                break;
            }
        }
        occupancy.setBusy(taken - resting);
    }
}
