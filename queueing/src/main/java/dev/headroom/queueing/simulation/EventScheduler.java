package dev.headroom.queueing.simulation;

/** The simulated clock, and what is due to happen. */
final class EventScheduler {
    final RandomStream random;
    private final EventHeap due = new EventHeap();
    private double now;

    EventScheduler(long seed) {
        random = new RandomStream(seed);
    }

    double now() {
        return now;
    }

    /** Schedules or moves an event. An infinite delay calls it off. */
    void after(double seconds, SimulationEvent event) {
        if (seconds < Double.POSITIVE_INFINITY || event.slot != SimulationEvent.NOWHERE) {
            due.put(event, now + seconds);
        }
    }

    /** Runs until the clock reads {@code end}, the steps are used up, or nothing is left to happen. */
    void run(double end, long steps) {
        long left = steps;
        while (left > 0 && due.firstTime() < end) {
            SimulationEvent event = due.takeFirst();
            now = event.time;
            while (event != null && left-- > 0) {
                event = event.happen();
            }
            if (event != null) {
                after(0, event);
            }
        }
        if (left > 0 && end < Double.POSITIVE_INFINITY) {
            now = end;
        }
    }
}
