package dev.headroom.ingest.window;

import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.closing.DropReason;

/** What the windowing stage gives. */
public sealed interface WindowingOutput {
    record Closed(Window window) implements WindowingOutput {}

    /** A shard's share of a window, to be given to the stage of the batch's key, as any other batch is. */
    record Forwarded(SamplesRecord batch) implements WindowingOutput {}

    record Dropped(String system, DropReason cause, int samples) implements WindowingOutput {}
}
