package dev.headroom.ingest.history;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Sample;
import java.io.IOException;
import java.util.function.Consumer;

/** One kind of history file, once it has been recognised. */
interface HistoryFormat {
    /** Starts at the top. Rows that are bad go to {@code rejections}. */
    SampleCursor.Rows open(Consumer<Rejection> rejections) throws IOException;

    /** Whether time never runs backwards in the file, so that it need not be sorted. */
    default boolean isInOrder() throws IOException {
        SampleCursor cursor = SampleCursor.of(open(rejection -> {}));
        long last = Long.MIN_VALUE;
        for (Sample sample = cursor.next(); sample != null; sample = cursor.next()) {
            if (sample.millis() < last) {
                return false;
            }
            last = sample.millis();
        }
        return true;
    }
}
