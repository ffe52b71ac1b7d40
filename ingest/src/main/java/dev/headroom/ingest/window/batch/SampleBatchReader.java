package dev.headroom.ingest.window.batch;

import dev.headroom.ingest.IngestLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Steps through the samples of a {@link SampleBatch}. The batch is checked whole before its first sample is given. */
public final class SampleBatchReader {
    private final BinaryReader in;
    private final List<SignalSeries> series = new ArrayList<>();
    private int described;
    private int current;
    private long time;
    private double value;
    private long deltaMillis;

    /**
     * Throws {@code BadInputException} for a damaged batch.
     *
     * @param in stands after the header
     * @param known gives the series that need not be decoded again
     */
    public SampleBatchReader(BinaryReader in, LongFunction<@Nullable SignalSeries> known) {
        this.in = in;
        check(in.copy(), known);
    }

    private void check(BinaryReader ahead, LongFunction<@Nullable SignalSeries> known) {
        long millis = 0;
        while (ahead.hasMore()) {
            int mark = ahead.below(2 * series.size() + 2);
            if (mark < 2) {
                series.add(describedSeries(ahead, known));
            }
            millis += ahead.number();
            if (!IngestLimits.isPlausibleTime(millis)) {
                throw BinaryReader.damaged();
            }
            ahead.fixed();
            if (mark % 2 != 0) {
                ahead.number();
            }
        }
    }

    private static SignalSeries describedSeries(BinaryReader from, LongFunction<@Nullable SignalSeries> known) {
        long id = from.fixed();
        SignalSeries signalSeries = known.apply(id);
        if (signalSeries == null) {
            return SignalSeries.read(id, from);
        }
        from.skipBytes();
        return signalSeries;
    }

    /** Moves to the next sample, and returns false if there is none. */
    public boolean next() {
        if (!in.hasMore()) {
            return false;
        }
        int mark = (int) in.number();
        if (mark < 2) {
            in.fixed();
            in.skipBytes();
        }
        current = mark < 2 ? described++ : mark / 2 - 1;
        time += in.number();
        value = in.real();
        deltaMillis = mark % 2 == 0 ? 0 : in.number();
        return true;
    }

    public SignalSeries series() {
        return series.get(current);
    }

    public long time() {
        return time;
    }

    public double value() {
        return value;
    }

    public long deltaMillis() {
        return deltaMillis;
    }
}
