package dev.headroom.contracts.config;

import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Reads {@code name{label="value", ...}}, with the quoted names of Prometheus 3. */
final class SelectorParser {
    private static final Pattern START = Pattern.compile("([A-Za-z_:][\\w:.]*)?\\s*\\{");
    private static final Pattern LABEL = Pattern.compile("[A-Za-z_][\\w.]*");
    private static final Pattern OPERATOR = Pattern.compile("=~|!~|!=|=");

    private final String text;
    private int at;

    SelectorParser(String text) {
        this.text = text;
    }

    List<LabelMatcher> conditions() {
        if (text.isEmpty()) {
            throw new BadInputException("it is empty");
        }
        Matcher start = START.matcher(text);
        if (!start.lookingAt()) {
            return List.of(new LabelMatcher(Selector.NAME, "=", text));
        }
        List<LabelMatcher> conditions = new ArrayList<>();
        if (start.group(1) != null) {
            conditions.add(new LabelMatcher(Selector.NAME, "=", start.group(1)));
        }
        at = start.end();
        while (!take('}')) {
            conditions.add(condition());
            if (!take(',') && next() != '}') {
                throw expected("a comma or a closing brace");
            }
        }
        if (at < text.length()) {
            throw new BadInputException("\"" + text.substring(at).strip()
                    + "\" follows the closing brace. Give the raw series: Headroom works out rates and sums");
        }
        if (conditions.stream().allMatch(condition -> condition.accepts(""))) {
            throw new BadInputException("it would match every series");
        }
        return conditions;
    }

    private LabelMatcher condition() {
        boolean quoted = atQuote();
        String label = quoted ? string() : token(LABEL, "a label's name");
        if (quoted && (next() == ',' || next() == '}')) {
            return new LabelMatcher(Selector.NAME, "=", label);
        }
        String operator = token(OPERATOR, "=, !=, =~ or !~");
        String value = string();
        try {
            return new LabelMatcher(label, operator, value);
        } catch (PatternSyntaxException e) {
            throw new BadInputException("\"" + value + "\" is no regular expression: " + e.getDescription());
        }
    }

    private String string() {
        if (!atQuote()) {
            throw expected("a value in straight quotes");
        }
        char quote = text.charAt(at++);
        StringBuilder value = new StringBuilder();
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c == quote) {
                return value.toString();
            }
            if (c == '\\' && quote != '`' && at < text.length()) {
                char escaped = text.charAt(at++);
                int known = "nrt\\\"'".indexOf(escaped);
                value.append(known < 0 ? "\\" + escaped : String.valueOf("\n\r\t\\\"'".charAt(known)));
            } else {
                value.append(c);
            }
        }
        throw expected("a closing quote");
    }

    private String token(Pattern pattern, String wanted) {
        next();
        Matcher token = pattern.matcher(text).region(at, text.length());
        if (!token.lookingAt()) {
            throw expected(wanted);
        }
        at = token.end();
        return token.group();
    }

    private boolean atQuote() {
        return "\"'`".indexOf(next()) >= 0;
    }

    private boolean take(char wanted) {
        boolean found = next() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private char next() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : '\0';
    }

    private BadInputException expected(String wanted) {
        return new BadInputException(wanted + " is expected at character " + (at + 1));
    }
}
