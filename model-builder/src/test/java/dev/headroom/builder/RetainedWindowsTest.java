package dev.headroom.builder;

import static dev.headroom.builder.evidence.EvidenceColumn.Measure.BUSY;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.RESPONSE_TIME;
import static dev.headroom.builder.evidence.EvidenceColumn.Measure.THROUGHPUT;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.RetainedWindows;
import dev.headroom.builder.evidence.WindowHistory;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RetainedWindowsTest {
    private static final EvidenceColumn READS = THROUGHPUT.of("read");
    private static final EvidenceColumn WRITES = THROUGHPUT.of("write");
    private static final EvidenceColumn CPU = BUSY.of("cpu");

    private final RetainedWindows evidence = new RetainedWindows(100);

    private void add(int minute, Map<EvidenceColumn, Double> observation) {
        evidence.add(Instant.ofEpochSecond(60L * minute), 60, observation);
    }

    @Test
    void aWindowHasNoValueThatItWasNotGivenEvenInThePlaceOfAnOldOne() {
        add(1, Map.of(READS, 1.0, CPU, 0.25));
        add(2, Map.of(READS, 2.0, CPU, 0.5));
        evidence.keepLatest(1);
        add(3, Map.of(WRITES, 3.0));

        WindowHistory history = RetainedWindows.restore(evidence.store()).history();

        assertThat(history.endMillis()).containsExactly(120_000, 180_000);
        assertThat(history.get(READS)).containsExactly(2, NaN);
        assertThat(history.get(WRITES)).containsExactly(NaN, 3);
        assertThat(history.get(CPU)).containsExactly(0.5, NaN);
    }

    @Test
    void aMergedWorkloadLeavesItsRequestsAndItsTimeToTheOther() {
        add(1, Map.of(READS, 1.0, RESPONSE_TIME.of("read"), 4.0));
        add(2, Map.of(READS, 1.0, RESPONSE_TIME.of("read"), 4.0, WRITES, 3.0, RESPONSE_TIME.of("write"), 8.0));

        evidence.merge("read", "write");
        evidence.compact();

        assertThat(evidence.history().variables()).containsExactlyInAnyOrder(WRITES, RESPONSE_TIME.of("write"));
        assertThat(evidence.history().get(WRITES)).containsExactly(1, 4);
        assertThat(evidence.history().get(RESPONSE_TIME.of("write"))).containsExactly(4, 7);
    }

    @Test
    void aStoredRowMayEndBeforeTheLastColumn() {
        ByteBuffer row = ByteBuffer.allocate(24)
                .putLong(60_000)
                .putFloat(60)
                .putFloat(5)
                .putInt(1)
                .putFloat(5);

        WindowHistory history = RetainedWindows.restore(new RetainedWindows.Stored(List.of(READS, CPU), row.array()))
                .history();

        assertThat(history.get(READS)).containsExactly(5);
        assertThat(history.get(CPU)).containsExactly(NaN);
    }
}
