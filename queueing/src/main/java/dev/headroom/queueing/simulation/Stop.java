package dev.headroom.queueing.simulation;

import org.jspecify.annotations.Nullable;

/** One thing that a request does on its way. */
interface Stop {
    /** Starts it, and sees that {@code then} happens when it is over. Returns what goes on at once, if anything. */
    @Nullable
    Event begin(Event then);

    /** Holds the request up without using anything. */
    static Stop pause(Agenda agenda, Account.Pen pen, double mean, double variability, @Nullable Occupancy occupancy) {
        return then -> {
            double seconds = agenda.chance.time(mean, variability);
            pen.reside(seconds);
            if (occupancy != null) {
                occupancy.pass(seconds);
            }
            agenda.after(seconds, then);
            return null;
        };
    }
}
