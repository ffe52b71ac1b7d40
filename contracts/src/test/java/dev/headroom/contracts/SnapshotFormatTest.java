package dev.headroom.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.queueing.document.BadInputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SnapshotFormatTest {
    private static final SnapshotFormat<String> FORMAT =
            SnapshotFormat.json("alerting", List.of(json -> "migrated", json -> "current"));

    private static String read(int version) {
        return FORMAT.read("shop", Json.write(Map.of("version", version, "unknown", List.of())));
    }

    @Test
    void eachVersionHasItsReader() {
        assertThat(List.of(read(1), read(2))).containsExactly("migrated", "current");
        assertThat(FORMAT.version()).isEqualTo(2);
    }

    @Test
    void aNewerOrUnversionedSnapshotIsRefusedWithTheRemedy() {
        assertThatThrownBy(() -> read(3))
                .hasMessage(
                        "the alerting state of shop has version 3, and this release reads up to version 2. Run the release that wrote it.");
        assertThatThrownBy(() -> read(0)).isInstanceOf(BadInputException.class);
    }
}
