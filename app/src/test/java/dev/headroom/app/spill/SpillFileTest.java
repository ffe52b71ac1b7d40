package dev.headroom.app.spill;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpillFileTest {
    @Test
    void growsOnlyWithWhatIsHeldAtOnce(@TempDir Path folder) throws IOException {
        try (SpillFile file = new SpillFile(folder)) {
            Random random = new Random(1);
            SpillFile.Slot slot = file.write(new byte[3000]);
            for (int i = 0; i < 1000; i++) {
                file.free(slot);
                slot = file.write(new byte[random.nextInt(2049, 8193)]);

                assertThat(slot.offset()).isLessThanOrEqualTo(4096);
            }
        }
    }
}
