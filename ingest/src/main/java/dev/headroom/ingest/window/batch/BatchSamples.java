package dev.headroom.ingest.window.batch;

import com.carrotsearch.hppc.IntArrayList;
import dev.headroom.ingest.IngestLimits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one batch, as windowing takes them.
 *
 * @param seriesOf for each point, the place of its series
 */
public record BatchSamples(List<SignalSeries> series, IntArrayList seriesOf, DataPoints points) {
    /** Where each series is described once and has one sample, a sample takes more. */
    private static final int LIKELY_SAMPLE_BYTES = 32;

    /** Gives the series that need not be decoded again. */
    @FunctionalInterface
    public interface KnownSeries {
        @Nullable
        SignalSeries withId(long id);
    }

    /**
     * Reads a whole {@link SampleBatch}, so that none of a damaged one is used. Throws {@code BadInputException} for that.
     *
     * @param in stands after the header
     */
    public static BatchSamples read(BinaryReader in, KnownSeries known) {
        int likely = in.remaining() / LIKELY_SAMPLE_BYTES;
        BatchSamples samples =
                new BatchSamples(new ArrayList<>(likely), new IntArrayList(likely), new DataPoints(likely));
        long time = 0;
        while (in.hasMore()) {
            int mark = in.below(2 * samples.series.size() + 2);
            if (mark < 2) {
                samples.series.add(readSeries(in, known));
            }
            samples.seriesOf.add(mark < 2 ? samples.series.size() - 1 : mark / 2 - 1);
            time += in.number();
            if (!IngestLimits.isPlausibleTime(time)) {
                throw BinaryReader.damaged();
            }
            samples.points.insert(samples.points.size(), time, in.real(), mark % 2 == 0 ? 0 : in.number());
        }
        return samples;
    }

    private static SignalSeries readSeries(BinaryReader in, KnownSeries known) {
        long id = in.fixed();
        SignalSeries found = known.withId(id);
        if (found == null) {
            return SignalSeries.described(id, in.bytes());
        }
        in.skipBytes();
        return found;
    }
}
