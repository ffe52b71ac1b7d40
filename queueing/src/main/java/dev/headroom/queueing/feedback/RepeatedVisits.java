package dev.headroom.queueing.feedback;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.model.Demand;

/**
 * The visits that one kind of request makes to a queue, which is taken as one fast server.
 *
 * @param load the work that they bring, in any unit that all kinds share
 * @param seconds the mean that the whole queue takes for one
 * @param variability its squared coefficient of variation
 * @param count of a request, and at least 1
 * @param gap the mean seconds from one to the next
 */
public record RepeatedVisits(double load, double seconds, double variability, double count, double gap) {
    /** @param elsewhere the seconds of a request's other demands */
    public static RepeatedVisits of(double load, Demand demand, double peakRate, double elsewhere) {
        double count = Math.max(1, demand.visits());
        return new RepeatedVisits(
                load, demand.serviceTime() / peakRate, demand.variability(), count, elsewhere / count);
    }

    /** The mean of what is left of one that is under way. */
    double rest() {
        return seconds * (1 + variability) / 2;
    }

    Moments service() {
        return Moments.visit(seconds, variability);
    }
}
