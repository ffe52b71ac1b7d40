package dev.headroom.contracts.config;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.DocumentField;
import java.util.ArrayList;
import java.util.List;

/** Reads a signal: a number, a selector, a list of selectors, or a mapping with its series and their treatment. */
final class SignalReader {
    private SignalReader() {}

    static Signal read(SignalRole measure, DocumentField field) {
        if (field.isMapping()) {
            field.settings("series", "scale", "combine", "over");
            return new Signal(
                    selectors(field.get("series").required()),
                    field.get("scale").positive(1),
                    field.get("combine").choice(measure.usualCombination()),
                    selectors(field.get("over")));
        }
        String text = field.isList() ? "" : field.text("").strip();
        if (measure.takesNumber() && text.matches("(?s)[-+.]?\\d.*")) {
            return Signal.constant(constant(measure, field, text));
        }
        if (field.isNumber()) {
            field.problem("must be a selector or a column's header, not a number.");
        }
        return new Signal(selectors(field), 1, measure.usualCombination(), List.of());
    }

    private static double constant(SignalRole measure, DocumentField field, String text) {
        if (measure == SignalRole.THINK_TIME) {
            return field.seconds(0);
        }
        if ((measure == SignalRole.SERVERS
                        || measure == SignalRole.SERVERS_PER_REPLICA
                        || measure == SignalRole.REQUEST)
                && text.matches("[1-9]\\d{0,8}m")) {
            return Integer.parseInt(text.substring(0, text.length() - 1)) / 1000.0;
        }
        return field.positive(1);
    }

    private static List<Selector> selectors(DocumentField field) {
        if (field.isList() && field.items().isEmpty()) {
            field.problem("needs at least one selector.");
        }
        List<Selector> selectors = new ArrayList<>();
        for (DocumentField item : field.items()) {
            try {
                selectors.add(Selector.parse(item.text("unread")));
            } catch (BadInputException e) {
                item.problem("is not a selector: " + e.getMessage() + ".");
            }
        }
        return selectors;
    }
}
