package dev.headroom.contracts.config;

import dev.headroom.contracts.TrafficEvent;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads and writes a system's {@code events}. */
final class EventSection {
    private static final int MOST_EVENTS = 100;
    private static final double DAY_SECONDS = 86_400;
    private static final int LONGEST_DAYS = 92;

    private EventSection() {}

    static List<TrafficEvent> read(DocumentField system) {
        List<DocumentField> events = system.get("events").entries();
        if (events.size() > MOST_EVENTS) {
            system.get("events").problem("has more than " + MOST_EVENTS + " entries. Delete the oldest.");
        }
        List<String> workloads = system.get("workloads").entries().stream()
                .map(DocumentField::name)
                .toList();
        return events.stream().map(event -> event(event, workloads)).toList();
    }

    static DocumentNode write(List<TrafficEvent> events) {
        Map<String, DocumentNode> byName = new LinkedHashMap<>();
        for (TrafficEvent event : events) {
            Map<String, DocumentNode> fields = new LinkedHashMap<>();
            fields.put("date", DocumentNode.of(event.start().toString()));
            fields.put(
                    "duration",
                    DocumentNode.of(Duration.between(event.start(), event.end()).toSeconds() + "s"));
            fields.put("factor", DocumentNode.of(event.factor()));
            if (!event.workloads().isEmpty()) {
                fields.put(
                        "workloads",
                        DocumentNode.of(
                                event.workloads().stream().map(DocumentNode::of).toList()));
            }
            byName.put(event.name(), DocumentNode.of(fields));
        }
        return DocumentNode.of(byName);
    }

    private static TrafficEvent event(DocumentField event, List<String> known) {
        event.settings("date", "duration", "factor", "workloads");
        Instant start = instant(event.get("date").required());
        double seconds = event.get("duration").seconds(DAY_SECONDS);
        if (seconds < 1 || seconds > LONGEST_DAYS * DAY_SECONDS) {
            event.get("duration").problem("must be from 1s to " + LONGEST_DAYS + "d.");
        }
        return new TrafficEvent(
                event.name(),
                start,
                start.plusSeconds(Math.round(Math.min(seconds, LONGEST_DAYS * DAY_SECONDS))),
                event.get("factor")
                        .required()
                        .number(1, factor -> factor > 0 && factor <= 1e6, "a number above 0, such as 2.5"),
                event.get("workloads").items().stream()
                        .map(item -> workload(item, known))
                        .toList());
    }

    /** Names that come from labels are known only once their series are. */
    private static String workload(DocumentField item, List<String> known) {
        String name = item.text("");
        if (known.stream().allMatch(each -> new NameTemplate(each).isPlain()) && !known.contains(name)) {
            item.problem("names \"" + name + "\", which is no workload. " + SpellingSuggestions.hint(name, known));
        }
        return name;
    }

    private static Instant instant(DocumentField date) {
        String text = date.text("1970-01-01").strip();
        try {
            if (text.matches("(?s)\\d{4}-.*")) {
                return OffsetDateTime.parse(text.contains("T") ? text : text + "T00:00:00Z")
                        .toInstant();
            }
        } catch (DateTimeParseException e) {
            return refused(date, text);
        }
        return refused(date, text);
    }

    private static Instant refused(DocumentField date, String text) {
        date.problem("must be a day such as 2027-11-26, or a moment such as 2027-11-26T18:00:00+01:00, not \"" + text
                + "\".");
        return Instant.EPOCH;
    }
}
