package dev.headroom.ingest.window.closing;

/** Why a sample is in no window. */
public enum DropReason {
    LATE("came after their window had closed; a longer 'lateness' would wait for them"),
    AHEAD("were stamped far ahead of the system's other samples; check the sender's clock"),
    LIMIT("were beyond the limit on series or names; narrow the selectors, or set 'shards'"),
    INVALID("were negative, infinite or not a number, and measure nothing"),
    REPEATED("had the time of an earlier sample of their series, which stands"),
    BACKWARD("were lower than an earlier reading of their counter, which had not restarted"),
    MISTIMED("had a time that cannot be right; check the sender's clock and unit of time");

    private final String explanation;

    DropReason(String explanation) {
        this.explanation = explanation;
    }

    /** Continues "12 samples ". */
    public String explanation() {
        return explanation;
    }
}
