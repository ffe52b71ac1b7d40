package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Intensity;
import org.jspecify.annotations.Nullable;

/**
 * Starts one workload's requests and times them.
 *
 * <p>Think times are exponential, so all the thinking users are one event. A fraction of a user is a whole one who
 * rests after each request, long enough to be present for just that fraction of the time.
 */
final class RequestGenerator extends SimulationEvent {
    /** Beyond this many unfinished requests, arrivals are turned away so that overload cannot fill the memory. */
    static final int MOST_IN_FLIGHT = 100_000;

    private final EventScheduler scheduler;
    private RequestStep work;
    private final ResponseTimeHistogram latest = new ResponseTimeHistogram();
    private final ResponseTimeHistogram all = new ResponseTimeHistogram();
    private final PartTimer partTimer = new PartTimer();
    private Intensity intensity = new Intensity.Open(0);
    private int inFlight;
    private long count;
    private double seconds;

    RequestGenerator(EventScheduler scheduler, RequestStep work) {
        this.scheduler = scheduler;
        this.work = work;
    }

    void setWork(RequestStep value) {
        work = value;
    }

    void setIntensity(Intensity value) {
        intensity = value;
        scheduleNext();
        partTimer.wake();
    }

    /** The response times since they were last cleared. */
    ResponseTimeHistogram responseTimes() {
        return all;
    }

    /** The totals since the last reading. */
    SimulatedCounters.Requests read() {
        SimulatedCounters.Requests requests =
                new SimulatedCounters.Requests(count, seconds, latest.percentile(0.95), latest.percentile(0.99));
        count = 0;
        seconds = 0;
        latest.clear();
        return requests;
    }

    @Override
    @Nullable
    SimulationEvent happen() {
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
                gap = scheduler.random.exponential(closed.thinkTime() / thinking);
            }
        } else if (intensity instanceof Intensity.Open open && open.arrivalRate() > 0) {
            gap = scheduler.random.exponential(1 / open.arrivalRate());
        }
        scheduler.after(gap, this);
    }

    private void completed(double startedAt) {
        double responseTime = scheduler.now() - startedAt;
        count++;
        seconds += responseTime;
        latest.add(responseTime);
        all.add(responseTime);
    }

    private final class Request extends SimulationEvent {
        private final double startedAt = scheduler.now();

        @Override
        @Nullable
        SimulationEvent happen() {
            completed(startedAt);
            inFlight--;
            if (intensity instanceof Intensity.Closed) {
                scheduleNext();
            }
            return null;
        }
    }

    private final class PartTimer extends SimulationEvent {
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
        SimulationEvent happen() {
            requesting = !requesting;
            if (requesting) {
                startedAt = scheduler.now();
                return work.begin(this);
            }
            completed(startedAt);
            rest(scheduler.now() - startedAt);
            return null;
        }

        private void rest(double responseTime) {
            if (intensity instanceof Intensity.Closed closed && closed.users() % 1 > 0) {
                double think = scheduler.random.exponential(closed.thinkTime());
                scheduler.after((responseTime + think) / (closed.users() % 1) - responseTime, this);
            } else {
                awake = false;
            }
        }
    }
}
