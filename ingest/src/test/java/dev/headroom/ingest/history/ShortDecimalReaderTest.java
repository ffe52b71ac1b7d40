package dev.headroom.ingest.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShortDecimalReaderTest {
    private static double middleCell(String text) {
        return CsvRow.unquoted(1, "7;" + text + ";7", ';').shortDecimal(1, new ShortDecimalReader('.'));
    }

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

            assertThat(middleCell(text)).as(text).isEqualTo(Double.parseDouble(text));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "1.2.3", "1,5", "-1", "1e3", " 1", "1234567890123456"})
    void anythingElseIsLeftToTheFullParser(String text) {
        assertThat(middleCell(text)).isNaN();
    }

    @ParameterizedTest
    @ValueSource(chars = {',', ';'})
    void readingNumbersSplitsARowAsAskingForItsCellsDoes(char separator) {
        Random random = new Random(4);
        ShortDecimalReader decimals = new ShortDecimalReader(',');
        for (int i = 0; i < 5000; i++) {
            String text = random.ints(random.nextInt(14), 0, 7)
                    .mapToObj(piece -> "12,;; x".substring(piece, piece + 1))
                    .collect(Collectors.joining());
            List<String> cells = CsvRow.unquoted(1, text, separator).cells();
            CsvRow lazy = CsvRow.unquoted(1, text, separator);
            CsvRow parsed = new CsvRow(1, cells);

            for (int column = 0; column < cells.size() + 2; column += 1 + random.nextInt(2)) {
                String cell = column < cells.size() ? cells.get(column) : "";
                Double expected =
                        cell.matches("\\d+,?\\d*|,\\d+") ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
                assertThat(List.of(lazy.shortDecimal(column, decimals), parsed.shortDecimal(column, decimals)))
                        .as(text)
                        .containsOnly(expected);
            }
            assertThat(lazy.cells()).isEqualTo(cells);
        }
    }
}
