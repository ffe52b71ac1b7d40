package dev.headroom.ingest.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DateTimeFieldsTest {
    @Test
    void theUsualSpellingIsReadAsAnyOtherIs() {
        Random random = new Random(3);
        List<String> fractions = List.of("", ".5", ".123", ".123456789", ".1234567891");
        List<String> zones = List.of("", "Z", "+02:00", "-05:30");
        for (int i = 0; i < 500; i++) {
            String text = String.format(
                    Locale.ROOT,
                    "%04d-%02d-%02d%s%02d:%02d:%02d%s%s",
                    random.nextInt(1990, 2100),
                    random.nextInt(14),
                    random.nextInt(33),
                    random.nextBoolean() ? "T" : " ",
                    random.nextInt(25),
                    random.nextInt(61),
                    random.nextInt(61),
                    fractions.get(random.nextInt(fractions.size())),
                    zones.get(random.nextInt(zones.size())));

            assertThat(DateTimeFields.parse(text))
                    .as(text)
                    .usingRecursiveComparison()
                    .isEqualTo(DateTimeFields.parseAnySpelling(text));
        }
    }
}
