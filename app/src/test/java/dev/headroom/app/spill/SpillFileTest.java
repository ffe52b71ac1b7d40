package dev.headroom.app.spill;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    @Test
    void givesBackValuesOfAnySizeWhetherOrNotTheyHaveReachedTheDisk(@TempDir Path folder) throws IOException {
        Random random = new Random(2);
        List<Held> held = new ArrayList<>();
        try (SpillFile file = new SpillFile(folder)) {
            for (int i = 0; i < 1500; i++) {
                byte[] value = new byte[random.nextInt(1 << random.nextInt(1, 21))];
                random.nextBytes(value);
                held.add(new Held(file.write(value), value));
                Held any = held.get(random.nextInt(held.size()));
                assertThat(Arrays.mismatch(file.read(any.slot()), any.value())).isEqualTo(-1);
                if (random.nextInt(3) > 0) {
                    held.remove(any);
                    file.free(any.slot());
                }
            }
            for (Held one : held) {
                assertThat(Arrays.mismatch(file.read(one.slot()), one.value())).isEqualTo(-1);
            }
        }
    }

    private record Held(SpillFile.Slot slot, byte[] value) {}
}
