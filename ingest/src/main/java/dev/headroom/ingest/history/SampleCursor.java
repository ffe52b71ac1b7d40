package dev.headroom.ingest.history;

import dev.headroom.ingest.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Samples, one at a time. */
@FunctionalInterface
interface SampleCursor {
    /** The next sample, or null at the end. */
    @Nullable
    Sample next() throws IOException;

    /** Adds samples to a list until it has a size, or they end. */
    default void fill(List<Sample> to, int size) throws IOException {
        while (to.size() < size) {
            Sample sample = next();
            if (sample == null) {
                return;
            }
            to.add(sample);
        }
    }

    /** Reads a file's next row, line or record into a list, and returns false if there was none. */
    @FunctionalInterface
    interface Rows {
        boolean read(List<Sample> to) throws IOException;
    }

    static SampleCursor of(Rows rows) {
        return new SampleCursor() {
            private final List<Sample> row = new ArrayList<>();
            private int at;

            @Override
            public @Nullable Sample next() throws IOException {
                return hasMore() ? row.get(at++) : null;
            }

            @Override
            public void fill(List<Sample> to, int size) throws IOException {
                while (to.size() < size && hasMore()) {
                    int from = at;
                    at = Math.min(row.size(), at + size - to.size());
                    to.addAll(at - from == row.size() ? row : row.subList(from, at));
                }
            }

            private boolean hasMore() throws IOException {
                while (at == row.size()) {
                    row.clear();
                    at = 0;
                    if (!rows.read(row)) {
                        return false;
                    }
                }
                return true;
            }
        };
    }
}
