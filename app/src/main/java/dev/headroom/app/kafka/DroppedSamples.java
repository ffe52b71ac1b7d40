package dev.headroom.app.kafka;

import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.queueing.document.SpellingSuggestions;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** How samples that no window takes are shown, whether the series filter or the ingest stage dropped them. */
public final class DroppedSamples {
    private DroppedSamples() {}

    public static Counter counter(DropReason cause, MeterRegistry meters) {
        return Counter.builder("headroom.dropped.samples")
                .description("Selected samples that no window could take.")
                .tag("cause", SpellingSuggestions.word(cause))
                .register(meters);
    }

    /** Senders retry, and Prometheus runs in pairs, so some causes need no warning. */
    public static boolean isRoutine(DropReason cause) {
        return cause == DropReason.REPEATED || cause == DropReason.BACKWARD || cause == DropReason.INVALID;
    }
}
