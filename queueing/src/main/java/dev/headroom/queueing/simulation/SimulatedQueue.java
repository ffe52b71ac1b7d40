package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Scheduling;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A queue with its servers.
 *
 * <p>Requests that are served at the same rate form a level. A level's clock counts the service that each has had, so a
 * request is done when that clock reaches its tag, and a change of rate touches no request.
 *
 * <p>Background load is a stream of requests where it shares several servers, and elsewhere slows the servers down.
 */
final class SimulatedQueue extends SimulationEvent {
    private final EventScheduler scheduler;
    private final Resource resource;
    private final OccupancyCounter occupancy;
    private final boolean backgroundArrives;
    private final double available;
    private final double busyPerRate;
    private final int slots;
    private final Deque<SimulationEvent> waiting = new ArrayDeque<>();
    private PriorityLevel[] levels = {};
    private @Nullable PriorityLevel firstDone;
    private int present;
    private double advancedAt;

    private static final class PriorityLevel {
        private final double rank;
        private final EventHeap serving = new EventHeap();
        private double clock;
        private double rate;

        PriorityLevel(double rank) {
            this.rank = rank;
        }
    }

    SimulatedQueue(EventScheduler scheduler, Resource resource) {
        this.scheduler = scheduler;
        this.resource = resource;
        backgroundArrives = resource.backgroundArrives();
        available = backgroundArrives ? 1 : 1 - resource.background();
        occupancy = new OccupancyCounter(scheduler, (1 - available) * resource.servers());
        busyPerRate = available * resource.servers() / resource.peakRate();
        slots = resource.scheduling() == Scheduling.FCFS ? (int) Math.ceil(resource.servers()) : Integer.MAX_VALUE;
    }

    OccupancyCounter occupancy() {
        return occupancy;
    }

    /** Starts the background's requests, if it comes as requests. Their size does not change any mean. */
    void startBackground(double seconds) {
        if (backgroundArrives) {
            BackgroundArrivals.start(
                    scheduler, seconds / (resource.background() * resource.peakRate()), visit(null, 0, 1, seconds, 1));
        }
    }

    RequestStep visit(
            TimeSpentCounter.@Nullable Recorder recorder,
            int priority,
            double weight,
            double mean,
            double variability) {
        PriorityLevel level = level(
                switch (resource.scheduling()) {
                    case PRIORITY -> priority;
                    case WEIGHTED -> weight;
                    case PROCESSOR_SHARING, FCFS -> 1;
                });
        return request -> {
            double seconds = scheduler.random.time(mean, variability);
            request.owner = recorder;
            request.since = scheduler.now();
            advance();
            if (present++ < slots) {
                level.serving.put(request, level.clock + seconds);
            } else {
                request.time = seconds;
                waiting.add(request);
            }
            if (recorder != null) {
                recorder.use(seconds);
                occupancy.enter();
            }
            share();
            return null;
        };
    }

    @Override
    SimulationEvent happen() {
        advance();
        PriorityLevel level = Objects.requireNonNull(firstDone);
        SimulationEvent done = level.serving.takeFirst();
        present--;
        if (level.serving.size() == 0) {
            level.clock = 0;
        }
        SimulationEvent next = waiting.poll();
        if (next != null) {
            level.serving.put(next, level.clock + next.time);
        }
        if (done.owner != null) {
            done.owner.reside(scheduler.now() - done.since);
            occupancy.leave();
        }
        share();
        return done;
    }

    /** Levels are kept with the most favoured first. */
    private PriorityLevel level(double rank) {
        for (PriorityLevel level : levels) {
            if (level.rank == rank) {
                return level;
            }
        }
        PriorityLevel added = new PriorityLevel(rank);
        levels = Arrays.copyOf(levels, levels.length + 1);
        levels[levels.length - 1] = added;
        Arrays.sort(levels, Comparator.comparingDouble(level -> -level.rank));
        return added;
    }

    private void advance() {
        double elapsed = scheduler.now() - advancedAt;
        advancedAt = scheduler.now();
        for (PriorityLevel level : levels) {
            level.clock += level.rate * elapsed;
        }
    }

    /** Divides the servers among the levels, giving no request more than one, and schedules the next departure. */
    private void share() {
        double left = resource.rate(present);
        occupancy.setBusy(left * busyPerRate);
        double most = left / Math.min(present, Math.max(1, resource.servers()));
        boolean weighted = resource.scheduling() == Scheduling.WEIGHTED;
        double weights = 0;
        if (weighted) {
            for (PriorityLevel level : levels) {
                weights += level.rank * level.serving.size();
            }
        }
        double soonest = Double.POSITIVE_INFINITY;
        for (PriorityLevel level : levels) {
            int count = level.serving.size();
            level.rate = 0;
            if (count > 0 && left > 0) {
                double each =
                        Math.min(most, weighted ? left * level.rank / Math.max(weights, level.rank) : left / count);
                left = weighted || each == most ? left - each * count : 0;
                weights -= level.rank * count;
                level.rate = each * available;
                double remaining = (level.serving.firstTime() - level.clock) / level.rate;
                if (remaining < soonest) {
                    soonest = remaining;
                    firstDone = level;
                }
            }
        }
        scheduler.after(Math.max(0, soonest), this);
    }
}
