package dev.headroom.queueing.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentTest {
    @Test
    void allProblemsComeAtOnceWithTheirLines() {
        Document document = Document.parse("a.yaml", "cpu:\n  bussy: 1\n  servers: many\n  wait: 1,5\n");
        DocumentField cpu = document.root().get("cpu").settings("busy", "servers", "wait", "size");
        cpu.get("servers").positive(1);
        cpu.get("wait").seconds(0);
        cpu.get("size").required();
        assertThatThrownBy(document::finish).hasMessage("""
                a.yaml:1: cpu.size is missing.
                a.yaml:2: cpu.bussy is not a setting. Did you mean "busy"?
                a.yaml:3: cpu.servers must be a number above 0, not "many".
                a.yaml:4: cpu.wait must be a duration, such as 0.3 or 300ms, written with a decimal point and no commas, not "1,5".""");
    }

    @ParameterizedTest
    @CsvSource({"300ms,0.3", "1h30m,5400", "2,2", "1.5 s,1.5", "250µs,0.00025", "5min,300"})
    void durationsTakeUnits(String text, double seconds) {
        assertThat(QuantityParser.seconds(text)).hasValue(seconds);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void markedEncodingsReadAlike(String charset, @TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("a.yaml"), "\ufeffname: café\r\n".getBytes(Charset.forName(charset)));
        assertThat(Document.read(file).root().get("name").text("")).isEqualTo("café");
    }

    @Test
    void anUnmarkedCodePageIsRefusedWithItsLine(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("a.yaml"), "a: 1\nname: café\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThatThrownBy(() -> Document.read(file)).hasMessageContainingAll("a.yaml:2:", "UTF-8");
    }

    @Test
    void aCodePageInCommentsAndNoBreakSpacesInTheLayoutDoNoHarm(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("a.yaml"), "# café\na: 1\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThat(Document.read(file).root().get("a").integer(0)).isEqualTo(1);
        assertThat(Document.parse("f", "a:\n\u00a0\u00a0b:\u00a02")
                        .root()
                        .get("a")
                        .get("b")
                        .integer(0))
                .isEqualTo(2);
    }

    @Test
    void anchorsMergeAndOwnKeysWin() {
        DocumentField b = Document.parse("a", "a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}")
                .root()
                .get("b");
        assertThat(List.of(b.get("x").integer(0), b.get("y").integer(0))).containsExactly(1, 3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"{a: 1, a: 2}|:1:", "a: &a [*a]|expands", "{uri}: 1|:1:", "{\"a\": [1|not valid JSON"})
    void brokenSyntaxIsBadInput(String text, String message) {
        assertThatThrownBy(() -> Document.parse("f", text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "12", "<<", "{uri}", "a: b # c", "", "two\nlines", "café \u0001", "true", " x"})
    void textSurvivesBothSyntaxes(String text) {
        DocumentNode tree = DocumentNode.of(Map.of(
                text, DocumentNode.of(List.of(DocumentNode.of(text), DocumentNode.of(1e-9), DocumentNode.of(120)))));
        for (String written : List.of(YamlSyntax.write(tree), JsonSyntax.write(tree))) {
            List<DocumentField> items =
                    Document.parse("f", written).root().get(text).items();
            assertThat(items.get(0).text("absent")).isEqualTo(text);
            assertThat(items.get(1).number(0)).isEqualTo(1e-9);
            assertThat(written).contains("120").doesNotContain("!!");
        }
    }
}
