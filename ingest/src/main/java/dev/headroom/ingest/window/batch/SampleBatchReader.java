package dev.headroom.ingest.window.batch;

import dev.headroom.ingest.IngestLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Steps through the samples of a {@link SampleBatch}. The batch is checked whole before its first sample is given. */
public final class SampleBatchReader {
    private final BinaryReader in;
    private final LongFunction<@Nullable SignalSeries> known;
    private final List<SignalSeries> series;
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
        this(in, known, new ArrayList<>());
        SampleBatchReader ahead = new SampleBatchReader(in.copy(), known, series);
        while (ahead.next()) {
            if (!IngestLimits.isPlausibleTime(ahead.time)) {
                throw BinaryReader.damaged();
            }
        }
    }

    private SampleBatchReader(BinaryReader in, LongFunction<@Nullable SignalSeries> known, List<SignalSeries> series) {
        this.in = in;
        this.known = known;
        this.series = series;
    }

    /** Moves to the next sample, and returns false if there is none. */
    public boolean next() {
        if (!in.hasMore()) {
            return false;
        }
        int mark = in.below(2 * described + 2);
        current = mark < 2 ? readDescription() : mark / 2 - 1;
        time += in.number();
        value = in.real();
        deltaMillis = mark % 2 == 0 ? 0 : in.number();
        return true;
    }

    /** Returns the index of the series. One that is known, or that the check has decoded, is passed over. */
    private int readDescription() {
        long id = in.fixed();
        boolean checked = described < series.size();
        SignalSeries found = checked ? series.get(described) : known.apply(id);
        if (found == null) {
            found = SignalSeries.read(id, in);
        } else {
            in.skipBytes();
        }
        if (!checked) {
            series.add(found);
        }
        return described++;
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
