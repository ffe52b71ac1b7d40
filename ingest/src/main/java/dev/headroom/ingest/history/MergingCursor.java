package dev.headroom.ingest.history;

import dev.headroom.ingest.Sample;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Several cursors that are each in order of time, as one. Of equal times, the earlier cursor's come first. */
final class MergingCursor implements SampleCursor {
    private record Head(Sample sample, int cursor) {}

    private final List<SampleCursor> cursors;
    private final PriorityQueue<Head> heads = new PriorityQueue<>(
            Comparator.<Head>comparingLong(head -> head.sample().millis()).thenComparingInt(Head::cursor));

    private MergingCursor(List<SampleCursor> cursors) throws IOException {
        this.cursors = cursors;
        for (int i = 0; i < cursors.size(); i++) {
            refill(i);
        }
    }

    static SampleCursor of(List<SampleCursor> cursors) throws IOException {
        return cursors.size() == 1 ? cursors.get(0) : new MergingCursor(cursors);
    }

    @Override
    public @Nullable Sample next() throws IOException {
        Head head = heads.poll();
        if (head == null) {
            return null;
        }
        refill(head.cursor());
        return head.sample();
    }

    private void refill(int cursor) throws IOException {
        Sample sample = cursors.get(cursor).next();
        if (sample != null) {
            heads.add(new Head(sample, cursor));
        }
    }
}
