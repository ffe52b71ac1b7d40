package dev.headroom.ingest.history;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleGroup;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Samples, one at a time. */
@FunctionalInterface
interface SampleCursor {
    /** The next sample, or null at the end. */
    @Nullable
    Sample next() throws IOException;

    /** Adds samples to a group until it has at least a size, or they end. */
    default void fill(SampleGroup to, int size) throws IOException {
        while (to.size() < size) {
            Sample sample = next();
            if (sample == null) {
                return;
            }
            to.add(sample);
        }
    }

    /** Reads a file's next row, line or record into a group, and returns false if there was none. */
    @FunctionalInterface
    interface Rows {
        boolean read(SampleGroup to) throws IOException;
    }

    static SampleCursor of(Rows rows) {
        return new SampleCursor() {
            private final SampleGroup row = new SampleGroup(0);
            private boolean ended;
            private int at;

            @Override
            public @Nullable Sample next() throws IOException {
                return hasMore() ? row.get(at++) : null;
            }

            @Override
            public void fill(SampleGroup to, int size) throws IOException {
                to.addAll(row.subList(at, row.size()));
                at = row.size();
                while (to.size() < size && !ended) {
                    ended = !rows.read(to);
                }
            }

            private boolean hasMore() throws IOException {
                while (at == row.size() && !ended) {
                    row.clear();
                    at = 0;
                    ended = !rows.read(row);
                }
                return at < row.size();
            }
        };
    }
}
