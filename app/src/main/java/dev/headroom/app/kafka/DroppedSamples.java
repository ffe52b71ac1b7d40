package dev.headroom.app.kafka;

import dev.headroom.ingest.window.Outcome;
import dev.headroom.queueing.document.Spelling;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** How samples that no window takes are shown, whether the door or the ingest stage dropped them. */
public final class DroppedSamples {
    private DroppedSamples() {}

    public static Counter counter(Outcome.Cause cause, MeterRegistry meters) {
        return Counter.builder("headroom.dropped.samples")
                .description("Selected samples that no window could take.")
                .tag("cause", Spelling.word(cause))
                .register(meters);
    }

    /** Senders retry, and Prometheus runs in pairs, so some causes need no warning. */
    public static boolean isRoutine(Outcome.Cause cause) {
        return cause == Outcome.Cause.REPEATED || cause == Outcome.Cause.BACKWARD || cause == Outcome.Cause.INVALID;
    }
}
