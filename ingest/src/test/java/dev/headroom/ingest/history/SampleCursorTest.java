package dev.headroom.ingest.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleGroup;
import dev.headroom.ingest.Series;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleCursorTest {
    private static final List<Sample> ALL = IntStream.range(0, 12)
            .mapToObj(i -> new Sample(Series.parse("load"), i, i))
            .toList();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 12, 20})
    void groupsOfAnySizeHoldEverySampleOnceHoweverTheRowsAreCut(int size) throws IOException {
        Iterator<List<Sample>> rows = List.of(
                        ALL.subList(0, 5), ALL.subList(5, 5), ALL.subList(5, 6), ALL.subList(6, 12))
                .iterator();
        SampleCursor cursor = SampleCursor.of(to -> {
            boolean more = rows.hasNext();
            if (more) {
                to.addAll(rows.next());
            }
            return more;
        });

        List<Sample> taken = new ArrayList<>(List.of(cursor.next()));
        while (taken.size() < ALL.size()) {
            SampleGroup group = new SampleGroup(0);
            cursor.fill(group, size);
            assertThat(group.size()).isGreaterThanOrEqualTo(Math.min(size, ALL.size() - taken.size()));
            taken.addAll(group);
        }

        assertThat(taken).isEqualTo(ALL);
        assertThat(cursor.next()).isNull();
    }
}
