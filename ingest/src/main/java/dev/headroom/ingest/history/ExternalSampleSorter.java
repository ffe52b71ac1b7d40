package dev.headroom.ingest.history;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Puts samples in order of time by an external merge sort: sorted runs go to temporary files, and are merged. */
final class ExternalSampleSorter {
    static final int RUN = 1_000_000;

    private final TemporaryResources temporaries;
    private final int run;
    private final List<Series> series = new ArrayList<>();
    private final Map<Series, Integer> numbers = new HashMap<>();

    ExternalSampleSorter(TemporaryResources temporaries, int run) {
        this.temporaries = temporaries;
        this.run = run;
    }

    SampleCursor sort(SampleCursor unsorted) throws IOException {
        List<SampleCursor> runs = new ArrayList<>();
        for (boolean more = true; more; ) {
            List<Sample> samples = new ArrayList<>();
            while (more && samples.size() < run) {
                Sample sample = unsorted.next();
                more = sample != null && samples.add(sample);
            }
            samples.sort(Comparator.comparingLong(Sample::millis));
            runs.add(
                    !more && temporaries.reserve(samples.size(), run) ? inMemory(samples.iterator()) : onDisk(samples));
        }
        return MergingCursor.of(runs);
    }

    private static SampleCursor inMemory(Iterator<Sample> samples) {
        return () -> samples.hasNext() ? samples.next() : null;
    }

    private SampleCursor onDisk(List<Sample> samples) throws IOException {
        Path file = temporaries.file();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (Sample sample : samples) {
                int number = number(sample.series());
                out.writeInt(sample.deltaMillis() == 0 ? number : ~number);
                out.writeLong(sample.millis());
                out.writeLong(Double.doubleToRawLongBits(sample.value()));
                if (sample.deltaMillis() != 0) {
                    out.writeLong(sample.deltaMillis());
                }
            }
        }
        DataInputStream in = temporaries.own(new DataInputStream(new BufferedInputStream(Files.newInputStream(file))));
        int[] left = {samples.size()};
        return () -> {
            if (left[0] == 0) {
                return null;
            }
            left[0]--;
            int number = in.readInt();
            return new Sample(
                    series.get(number < 0 ? ~number : number),
                    in.readLong(),
                    in.readDouble(),
                    number < 0 ? in.readLong() : 0);
        };
    }

    private int number(Series one) {
        Integer known = numbers.putIfAbsent(one, series.size());
        if (known == null) {
            series.add(one);
        }
        return known == null ? series.size() - 1 : known;
    }
}
