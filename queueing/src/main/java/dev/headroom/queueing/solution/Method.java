package dev.headroom.queueing.solution;

import dev.headroom.queueing.document.SpellingSuggestions;
import java.util.Arrays;
import java.util.Optional;

/** A way to solve a model. A named method is the published one; {@link #AUTO} chooses among all. */
public enum Method {
    AUTO,
    EXACT_MVA,
    SCHWEITZER,
    LINEARIZER,
    SHADOW_SERVER,
    FCFS_MVA,
    FLOW_EQUIVALENT,
    AGGREGATE_SERVER,
    GLOBAL_BALANCE,
    RENDEZVOUS,
    SIMULATION;

    /** The name on the command line and in results, such as {@code exact-mva}. */
    public String label() {
        return SpellingSuggestions.word(this);
    }

    public static Optional<Method> labelled(String label) {
        return Arrays.stream(values()).filter(m -> m.label().equals(label)).findFirst();
    }
}
