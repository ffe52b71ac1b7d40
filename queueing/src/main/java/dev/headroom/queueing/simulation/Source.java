package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Intensity;
import org.jspecify.annotations.Nullable;

/**
 * Starts one workload's requests and times them.
 *
 * <p>Think times are exponential, so all the thinking users are one event. A fraction of a user is a whole one who
 * rests after each request, long enough to be present for just that fraction of the time.
 */
final class Source extends Event {
    /** Beyond this many unfinished requests, arrivals are turned away so that overload cannot fill the memory. */
    static final int MOST_IN_FLIGHT = 100_000;

    private final Agenda agenda;
    private Stop work;
    private final ResponseTimes latest = new ResponseTimes();
    private final ResponseTimes all = new ResponseTimes();
    private final PartTimer partTimer = new PartTimer();
    private Intensity intensity = new Intensity.Open(0);
    private int inFlight;
    private long count;
    private double seconds;

    Source(Agenda agenda, Stop work) {
        this.agenda = agenda;
        this.work = work;
    }

    void setWork(Stop value) {
        work = value;
    }

    void setIntensity(Intensity value) {
        intensity = value;
        scheduleNext();
        partTimer.wake();
    }

    /** The response times since they were last cleared. */
    ResponseTimes responseTimes() {
        return all;
    }

    /** The totals since the last reading. */
    Interval.Requests read() {
        Interval.Requests requests =
                new Interval.Requests(count, seconds, latest.percentile(0.95), latest.percentile(0.99));
        count = 0;
        seconds = 0;
        latest.clear();
        return requests;
    }

    @Override
    @Nullable
    Event happen() {
        if (inFlight >= MOST_IN_FLIGHT) {
            scheduleNext();
            return null;
        }
        inFlight++;
        scheduleNext();
        return work.begin(new Request());
    }

    private void scheduleNext() {
        double gap = Double.POSITIVE_INFINITY;
        if (intensity instanceof Intensity.Closed closed) {
            double thinking = Math.floor(closed.users()) - inFlight;
            if (thinking > 0 && inFlight < MOST_IN_FLIGHT) {
                gap = agenda.chance.exponential(closed.thinkTime() / thinking);
            }
        } else if (intensity instanceof Intensity.Open open && open.arrivalRate() > 0) {
            gap = agenda.chance.exponential(1 / open.arrivalRate());
        }
        agenda.after(gap, this);
    }

    private void completed(double startedAt) {
        double responseTime = agenda.now() - startedAt;
        count++;
        seconds += responseTime;
        latest.add(responseTime);
        all.add(responseTime);
    }

    private final class Request extends Event {
        private final double startedAt = agenda.now();

        @Override
        @Nullable
        Event happen() {
            completed(startedAt);
            inFlight--;
            if (intensity instanceof Intensity.Closed) {
                scheduleNext();
            }
            return null;
        }
    }

    private final class PartTimer extends Event {
        private boolean awake;
        private boolean requesting;
        private double startedAt;

        void wake() {
            if (!awake) {
                awake = true;
                rest(0);
            }
        }

        @Override
        @Nullable
        Event happen() {
            requesting = !requesting;
            if (requesting) {
                startedAt = agenda.now();
                return work.begin(this);
            }
            completed(startedAt);
            rest(agenda.now() - startedAt);
            return null;
        }

        private void rest(double responseTime) {
            if (intensity instanceof Intensity.Closed closed && closed.users() % 1 > 0) {
                double think = agenda.chance.exponential(closed.thinkTime());
                agenda.after((responseTime + think) / (closed.users() % 1) - responseTime, this);
            } else {
                awake = false;
            }
        }
    }
}
