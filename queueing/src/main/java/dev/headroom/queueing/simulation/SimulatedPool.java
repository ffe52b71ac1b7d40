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
final class SimulatedPool {
    private final EventScheduler scheduler;
    private final OccupancyCounter occupancy;
    private final double places;
    private final double restPerSecond;
    private final TreeMap<Integer, Deque<SimulationEvent>> linesByPriority = new TreeMap<>(Comparator.reverseOrder());
    private List<Deque<SimulationEvent>> lines = List.of();
    private int taken;
    private int resting;

    SimulatedPool(EventScheduler scheduler, double size, double background) {
        this.scheduler = scheduler;
        double reserved = background == 0 ? 0 : size * background;
        occupancy = new OccupancyCounter(scheduler, reserved);
        places = Math.ceil(size - reserved);
        restPerSecond = Double.isInfinite(size) ? 0 : places / (size - reserved) - 1;
    }

    OccupancyCounter occupancy() {
        return occupancy;
    }

    /** The waiting line for requests of this priority. */
    Deque<SimulationEvent> line(int priority) {
        Deque<SimulationEvent> line = linesByPriority.computeIfAbsent(priority, unused -> new ArrayDeque<>());
        lines = List.copyOf(linesByPriority.values());
        return line;
    }

    /** Returns the request if it has a place at once. Otherwise it happens when it gets one. */
    @Nullable
    SimulationEvent acquire(Deque<SimulationEvent> line, SimulationEvent request) {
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
        scheduler.after(heldSeconds * restPerSecond, new SimulationEvent() {
            @Override
            @Nullable
            SimulationEvent happen() {
                resting--;
                passOn();
                return null;
            }
        });
    }

    private void passOn() {
        taken--;
        for (int i = 0; i < lines.size(); i++) {
            SimulationEvent next = lines.get(i).poll();
            if (next != null) {
                taken++;
                scheduler.after(0, next);
                break;
            }
        }
        occupancy.setBusy(taken - resting);
    }
}
