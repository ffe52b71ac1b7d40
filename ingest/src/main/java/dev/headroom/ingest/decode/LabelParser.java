package dev.headroom.ingest.decode;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.queueing.document.BadInputException;
import java.util.HashMap;
import java.util.Map;

/** Reads {@code name{label="value",...}} as exporters write it, with the quoted names of Prometheus 3. */
final class LabelParser {
    private final String text;
    private final Map<String, String> labels = new HashMap<>();
    private int at;

    LabelParser(String text) {
        this.text = text;
    }

    /** The labels, with the name among them. */
    Map<String, String> labels() {
        if (next() != '{') {
            put(Selector.NAME, word("a metric's name"));
        }
        if (take('{')) {
            while (!take('}')) {
                boolean quoted = next() == '"';
                String name = quoted ? string() : word("a label's name");
                if (take('=')) {
                    put(name, string());
                } else if (quoted) {
                    put(Selector.NAME, name);
                } else {
                    throw expected("=");
                }
                if (!take(',') && next() != '}') {
                    throw expected("a comma");
                }
            }
        }
        if (at < text.length()) {
            throw expected("a blank and the value");
        }
        return labels;
    }

    private void put(String label, String value) {
        if (labels.put(label, value) != null) {
            throw new BadInputException("the label " + label + " is given twice");
        }
        if (labels.size() > IngestLimits.LABELS_PER_SERIES) {
            throw new BadInputException("the series has more than " + IngestLimits.LABELS_PER_SERIES + " labels");
        }
    }

    private String word(String wanted) {
        int start = at;
        while (at < text.length()
                && (Character.isLetterOrDigit(text.charAt(at)) || "_:.".indexOf(text.charAt(at)) >= 0)) {
            at++;
        }
        if (at == start || Character.isDigit(text.charAt(start))) {
            at = start;
            throw expected(wanted);
        }
        return text.substring(start, at);
    }

    private String string() {
        if (!take('"')) {
            throw expected("a quote");
        }
        StringBuilder value = new StringBuilder();
        while (at < text.length() && text.charAt(at) != '"') {
            char c = text.charAt(at++);
            int escape = c == '\\' && at < text.length() ? "n\\\"".indexOf(text.charAt(at)) : -1;
            value.append(escape < 0 ? c : "\n\\\"".charAt(escape));
            at += escape < 0 ? 0 : 1;
        }
        if (!take('"')) {
            throw expected("a closing quote");
        }
        return value.toString();
    }

    private boolean take(char wanted) {
        boolean found = next() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private char next() {
        while (at < text.length() && (text.charAt(at) == ' ' || text.charAt(at) == '\t')) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : '\n';
    }

    private BadInputException expected(String wanted) {
        return new BadInputException(wanted + " is expected at character " + (at + 1));
    }
}
