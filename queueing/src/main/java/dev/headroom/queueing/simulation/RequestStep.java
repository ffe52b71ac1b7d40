package dev.headroom.queueing.simulation;

import org.jspecify.annotations.Nullable;

/** One thing that a request does on its way. */
interface RequestStep {
    /** Starts it, and sees that {@code then} happens when it is over. Returns what goes on at once, if anything. */
    @Nullable
    SimulationEvent begin(SimulationEvent then);

    /** Holds the request up without using anything. */
    static RequestStep pause(
            EventScheduler scheduler,
            TimeSpentCounter.Recorder recorder,
            double mean,
            double variability,
            @Nullable OccupancyCounter occupancy) {
        return then -> {
            double seconds = scheduler.random.time(mean, variability);
            recorder.reside(seconds);
            if (occupancy != null) {
                occupancy.pass(seconds);
            }
            scheduler.after(seconds, then);
            return null;
        };
    }
}
