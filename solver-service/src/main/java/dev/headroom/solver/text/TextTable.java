package dev.headroom.solver.text;

import dev.headroom.queueing.document.QuantityParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of text, for a terminal or a spreadsheet. */
public final class TextTable {
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-].*|[\t\r].*", Pattern.DOTALL);

    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(String... headings) {
        row(headings);
    }

    public TextTable(List<String> headings) {
        row(headings);
    }

    public void row(String... cells) {
        row(List.of(cells));
    }

    public void row(List<String> cells) {
        rows.add(List.copyOf(cells));
    }

    /** Aligned, the first column to the left and the others to the right. */
    public String text() {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row ->
                Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(i -> {
                            String cell = row.get(i).replaceAll("\\p{Cc}", "?");
                            String padding = " ".repeat(widths[i] - row.get(i).length());
                            return i == 0 ? cell + padding : padding + cell;
                        })
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    /** By RFC 4180. A cell that a spreadsheet would run as a formula gets a leading apostrophe. */
    public String csv() {
        return rows.stream()
                .map(row -> row.stream().map(TextTable::field).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
    }

    private static String field(String cell) {
        String text =
                FORMULA.matcher(cell).matches() && QuantityParser.number(cell).isEmpty() ? "'" + cell : cell;
        return text.chars().anyMatch(c -> ",\"\r\n".indexOf(c) >= 0) ? "\"" + text.replace("\"", "\"\"") + "\"" : text;
    }
}
