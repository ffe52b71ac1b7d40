package dev.headroom.ingest.window;

import dev.headroom.contracts.window.Window;

/** What the windowing stage gives. */
public sealed interface Outcome {
    record Closed(Window window) implements Outcome {}

    /** A shard's share of a window, to be given to the stage of the batch's key, as any other batch is. */
    record Forwarded(Batch batch) implements Outcome {}

    record Dropped(String system, Cause cause, int samples) implements Outcome {}

    enum Cause {
        LATE("came after their window had closed; a longer 'lateness' would wait for them"),
        AHEAD("were stamped far ahead of the system's other samples; check the sender's clock"),
        LIMIT("were beyond the limit on series or names; narrow the selectors, or set 'shards'"),
        INVALID("were negative, infinite or not a number, and measure nothing"),
        REPEATED("had the time of an earlier sample of their series, which stands"),
        BACKWARD("were lower than an earlier reading of their counter, which had not restarted"),
        MISTIMED("had a time that cannot be right; check the sender's clock and unit of time");

        private final String explanation;

        Cause(String explanation) {
            this.explanation = explanation;
        }

        /** Continues "12 samples ". */
        public String explanation() {
            return explanation;
        }
    }
}
