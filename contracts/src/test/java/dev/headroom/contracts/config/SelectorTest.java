package dev.headroom.contracts.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.queueing.document.BadInputException;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SelectorTest {
    private static boolean matches(String selector, String... labels) {
        return Selector.parse(selector).matches(label -> {
            int at = Arrays.asList(labels).indexOf(label);
            return at < 0 ? "" : labels[at + 1];
        });
    }

    @Test
    void operatorsMeanWhatTheyDoInPromql() {
        assertThat(matches("m{a=\"1\", b!='2', c=~`x\\d+`, d!~\"y.*\",}", "__name__", "m", "a", "1", "c", "x12"))
                .isTrue();
        assertThat(matches("m{c=~\"x\"}", "__name__", "m", "c", "xx"))
                .as("patterns are anchored")
                .isFalse();
        assertThat(matches("m{a=\"\"}", "__name__", "m"))
                .as("an absent label is empty")
                .isTrue();
    }

    @Test
    void dottedNamesMatchTheirUnderscoredForms() {
        assertThat(matches(
                        "{\"http.server.count\", \"http.route\"=\"/a\"}",
                        "__name__",
                        "http_server_count",
                        "http_route",
                        "/a"))
                .isTrue();
    }

    @Test
    void otherTextIsAColumnHeader() {
        assertThat(Selector.parse(" CpuUsage(m) ").name()).isEqualTo("CpuUsage(m)");
    }

    @Test
    void aValueStaysAValueWhenASelectorIsNarrowed() {
        String awkward = "a\"} or up{\\\n";

        Selector narrowed = Selector.parse("m{uri!~\"/a\\\\.b\"}").narrowed(Map.of("job", awkward));

        assertThat(narrowed.conditions()).extracting(LabelMatcher::value).containsExactly("m", "/a\\.b", awkward);
    }

    @Test
    void randomTextIsASelectorOrBadInput() {
        Random random = new Random(1);
        String alphabet = "ab{}\"'`=!~,\\ ([*";
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            StringBuilder text = new StringBuilder("m{");
            random.ints(random.nextInt(12), 0, alphabet.length()).forEach(at -> text.append(alphabet.charAt(at)));
            try {
                assertThat(Selector.parse(text.toString()).name()).isEqualTo("m");
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(10_000, 19_999);
    }
}
