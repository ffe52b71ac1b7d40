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
 * <p>Requests that are served at the same rate form a lane. A lane's clock counts the service that each has had, so a
 * request is done when that clock reaches its tag, and a change of rate touches no request.
 *
 * <p>Background load is a stream of requests where it shares several servers, and elsewhere slows the servers down.
 */
final class Station extends Event {
    private final Agenda agenda;
    private final Resource resource;
    private final Occupancy occupancy;
    private final boolean backgroundArrives;
    private final double available;
    private final double busyPerRate;
    private final int slots;
    private final Deque<Event> waiting = new ArrayDeque<>();
    private Lane[] lanes = {};
    private @Nullable Lane firstDone;
    private int present;
    private double advancedAt;

    private static final class Lane {
        private final double rank;
        private final EventHeap serving = new EventHeap();
        private double clock;
        private double rate;

        Lane(double rank) {
            this.rank = rank;
        }
    }

    Station(Agenda agenda, Resource resource) {
        this.agenda = agenda;
        this.resource = resource;
        backgroundArrives = resource.backgroundArrives();
        available = backgroundArrives ? 1 : 1 - resource.background();
        occupancy = new Occupancy(agenda, (1 - available) * resource.servers());
        busyPerRate = available * resource.servers() / resource.peakRate();
        slots = resource.scheduling() == Scheduling.FCFS ? (int) Math.ceil(resource.servers()) : Integer.MAX_VALUE;
    }

    Occupancy occupancy() {
        return occupancy;
    }

    /** Starts the background's requests, if it comes as requests. Their size does not change any mean. */
    void startBackground(double seconds) {
        if (backgroundArrives) {
            Arrivals.start(
                    agenda, seconds / (resource.background() * resource.peakRate()), visit(null, 0, 1, seconds, 1));
        }
    }

    Stop visit(Account.@Nullable Pen pen, int priority, double weight, double mean, double variability) {
        Lane lane = lane(
                switch (resource.scheduling()) {
                    case PRIORITY -> priority;
                    case WEIGHTED -> weight;
                    case PROCESSOR_SHARING, FCFS -> 1;
                });
        return request -> {
            double seconds = agenda.chance.time(mean, variability);
            request.owner = pen;
            request.since = agenda.now();
            advance();
            if (present++ < slots) {
                lane.serving.put(request, lane.clock + seconds);
            } else {
                request.time = seconds;
                waiting.add(request);
            }
            if (pen != null) {
                pen.use(seconds);
                occupancy.enter();
            }
            share();
            return null;
        };
    }

    @Override
    Event happen() {
        advance();
        Lane lane = Objects.requireNonNull(firstDone);
        Event done = lane.serving.takeFirst();
        present--;
        if (lane.serving.size() == 0) {
            lane.clock = 0;
        }
        Event next = waiting.poll();
        if (next != null) {
            lane.serving.put(next, lane.clock + next.time);
        }
        if (done.owner != null) {
            done.owner.reside(agenda.now() - done.since);
            occupancy.leave();
        }
        share();
        return done;
    }

    /** Lanes are kept with the most favoured first. */
    private Lane lane(double rank) {
        for (Lane lane : lanes) {
            if (lane.rank == rank) {
                return lane;
            }
        }
        Lane added = new Lane(rank);
        lanes = Arrays.copyOf(lanes, lanes.length + 1);
        lanes[lanes.length - 1] = added;
        Arrays.sort(lanes, Comparator.comparingDouble(lane -> -lane.rank));
        return added;
    }

    private void advance() {
        double elapsed = agenda.now() - advancedAt;
        advancedAt = agenda.now();
        for (Lane lane : lanes) {
            lane.clock += lane.rate * elapsed;
        }
    }

    /** Divides the servers among the lanes, giving no request more than one, and schedules the next departure. */
    private void share() {
        double left = resource.rate(present);
        occupancy.setBusy(left * busyPerRate);
        double most = left / Math.min(present, Math.max(1, resource.servers()));
        boolean weighted = resource.scheduling() == Scheduling.WEIGHTED;
        double weights = 0;
        if (weighted) {
            for (Lane lane : lanes) {
                weights += lane.rank * lane.serving.size();
            }
        }
        double soonest = Double.POSITIVE_INFINITY;
        for (Lane lane : lanes) {
            int count = lane.serving.size();
            lane.rate = 0;
            if (count > 0 && left > 0) {
                double each = Math.min(most, weighted ? left * lane.rank / Math.max(weights, lane.rank) : left / count);
                left = weighted || each == most ? left - each * count : 0;
                weights -= lane.rank * count;
                lane.rate = each * available;
                double remaining = (lane.serving.firstTime() - lane.clock) / lane.rate;
                if (remaining < soonest) {
                    soonest = remaining;
                    firstDone = lane;
                }
            }
        }
        agenda.after(Math.max(0, soonest), this);
    }
}
