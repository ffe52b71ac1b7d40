package dev.headroom.app.streams;

import dev.headroom.queueing.document.SpellingSuggestions;

/** The four stages, as {@code --stages} names them. */
public enum StageName {
    INGEST,
    MODEL_BUILDER,
    SOLVER_SERVICE,
    ALERTING;

    /** Its consumer group, which also begins the names of its changelogs. */
    public String group() {
        return "headroom-" + this;
    }

    @Override
    public String toString() {
        return SpellingSuggestions.word(this);
    }
}
