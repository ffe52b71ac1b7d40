package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.QuantityParser;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What is wrong with a translation, gathered so that it can all be told at once. */
final class TranslationProblems {
    private static final int MOST_TOLD = 50;

    private final String file;
    private final Set<String> lines = new LinkedHashSet<>();

    TranslationProblems(String file) {
        this.file = file;
    }

    void report(int line, String text) {
        lines.add(file + ":" + line + ": " + text);
    }

    /** Something in the file that a model cannot express. */
    void lack(int line, String construct) {
        report(line, "Headroom does not model " + construct + ".");
    }

    /** Something in the model that the format cannot express, if it is there. */
    void refuse(boolean present, String construct) {
        if (present) {
            lines.add("A " + file + " file cannot hold " + construct + ".");
        }
    }

    String name(XmlElement element, String attribute) {
        if (!element.has(attribute)) {
            report(element.line(), element.tag() + " needs the attribute " + attribute + ".");
        }
        return element.get(attribute, "");
    }

    double number(XmlElement element, String attribute, double fallback) {
        return element.has(attribute) ? number(element.line(), attribute, element.get(attribute, "")) : fallback;
    }

    double number(int line, String what, String text) {
        double value = QuantityParser.number(text.strip()).orElse(-1);
        if (text.startsWith("$")) {
            lack(line, "variables, such as " + text + "; put a number in its place");
        } else if (value < 0) {
            report(line, what + " must be a number, 0 or more, not \"" + text + "\".");
        }
        return value < 0 ? 1 : value;
    }

    <T> void declare(Map<String, T> parts, String name, T part, XmlElement element) {
        if (parts.put(name, part) != null) {
            report(element.line(), element.tag() + " " + name + " is declared twice.");
        }
    }

    void finish() {
        if (!lines.isEmpty()) {
            throw failure();
        }
    }

    BadInputException failure() {
        return new BadInputException(lines.stream().limit(MOST_TOLD).toList());
    }

    /** The wanted name, numbered if it is taken. */
    static String unused(String wanted, Predicate<String> taken) {
        String name = wanted;
        for (int number = 2; taken.test(name); number++) {
            name = wanted + "_" + number;
        }
        return name;
    }
}
