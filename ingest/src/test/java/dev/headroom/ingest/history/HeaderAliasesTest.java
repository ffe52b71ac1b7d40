package dev.headroom.ingest.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderAliasesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"Cpu%,other | CPU %,other | 1", "cpu  %,CPU % | cpu  %,CPU % | 0", "cpu%,Cpu % | cpu%,Cpu % | 0"})
    void aHeaderInAnotherCaseOrSpacingIsReadIfNoOtherMatches(
            String headers, String names, int notes, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("load.csv"), "time," + headers + "\n2027-01-04T00:00:00Z,1,2\n");
        Recording sink = new Recording();

        new HistoryReader(List.of(file), HistoryOptions.NONE, List.of(Selector.parse("CPU %"))).read(sink);

        assertThat(sink.samples).extracting(sample -> sample.series().name()).containsExactly(names.split(","));
        assertThat(sink.notes)
                .filteredOn(note -> note.contains("is read as \"CPU %\""))
                .hasSize(notes);
    }
}
