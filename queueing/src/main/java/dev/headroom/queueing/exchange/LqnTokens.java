package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.QuantityParser;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of a .lqn file, each with its line. */
final class LqnTokens {
    private static final Pattern TOKEN = Pattern.compile("#[^\\n]*+|\"[^\"]*+\"|-1(?![\\w.])|[^\\s#\"]++|\\n");

    private final TranslationProblems problems;
    private final List<String> words = new ArrayList<>();
    private final List<Integer> lines = new ArrayList<>();
    private int next;

    LqnTokens(String text, TranslationProblems problems) {
        this.problems = problems;
        int line = 1;
        Matcher matcher = TOKEN.matcher(text.replaceAll("\r\n?", "\n"));
        while (matcher.find()) {
            String word = matcher.group();
            if (!word.startsWith("#") && !word.equals("\n")) {
                words.add(word);
                lines.add(line);
            }
            line += (int) word.chars().filter(c -> c == '\n').count();
        }
    }

    /** The line of the word last taken. */
    int line() {
        return lines.isEmpty() ? 1 : lines.get(Math.max(0, next - 1));
    }

    /** The next word, without taking it; empty at the end. */
    String peek() {
        return next < words.size() ? words.get(next) : "";
    }

    /** Whether the next word is on the line of the last. */
    boolean lineGoesOn() {
        return next < words.size() && lines.get(next) == line();
    }

    boolean numberIsNext() {
        return peek().startsWith("$") || QuantityParser.number(peek()).orElse(-1) >= 0;
    }

    String take() {
        if (next == words.size()) {
            throw failure("the file ends too soon. Each list ends with -1.");
        }
        String word = words.get(next++);
        if (word.startsWith("$") || word.startsWith("%")) {
            throw lack("SPEX variables and observations, such as " + word);
        }
        return word;
    }

    boolean skip(String word) {
        boolean found = peek().equals(word);
        next += found ? 1 : 0;
        return found;
    }

    void expect(String word, String meaning) {
        String found = take();
        if (!found.equals(word)) {
            throw failure("expected " + word + ", " + meaning + ", but found \"" + found + "\".");
        }
    }

    /** The words up to the end of a list. */
    List<String> list() {
        List<String> items = new ArrayList<>();
        while (!skip("-1")) {
            items.add(take());
        }
        return items;
    }

    BadInputException lack(String construct) {
        problems.lack(line(), construct);
        return problems.failure();
    }

    BadInputException failure(String text) {
        problems.report(line(), text);
        return problems.failure();
    }
}
