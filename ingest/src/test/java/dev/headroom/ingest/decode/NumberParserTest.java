package dev.headroom.ingest.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberParserTest {
    @Test
    void aShortDecimalHasTheSameBitsAsJavaGivesIt() {
        Random random = new Random(3);
        for (int i = 0; i < 20_000; i++) {
            String digits = random.ints(1 + random.nextInt(15), 0, 10)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining());
            String text = new StringBuilder(digits)
                    .insert(random.nextInt(digits.length() + 1), '.')
                    .toString();

            assertThat(NumberParser.shortDecimal("7" + text + "7", 1, 1 + text.length(), '.'))
                    .as(text)
                    .isEqualTo(Double.parseDouble(text));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "1.2.3", "1,5", "-1", "1e3", " 1", "1234567890123456"})
    void anythingElseIsLeftToTheFullParser(String text) {
        assertThat(NumberParser.shortDecimal(text, 0, text.length(), '.')).isNaN();
    }
}
