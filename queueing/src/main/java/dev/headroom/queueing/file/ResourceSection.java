package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Resource.Scheduling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The {@code resources} of a model file. */
final class ResourceSection {
    private static final int MOST_SPEEDUPS = 10_000;
    private static final List<String> OF_PROCESSORS = List.of("serversPerReplica", "imbalance", "quotaPeriod");

    private ResourceSection() {}

    static Map<String, Resource> read(DocumentField section) {
        Map<String, Resource> resources = new LinkedHashMap<>();
        section.entries().forEach(field -> resources.put(field.name(), resource(field)));
        return resources;
    }

    private static Resource resource(DocumentField field) {
        field.settings(
                "kind",
                "servers",
                "size",
                "scheduling",
                "speedup",
                "background",
                "overhead",
                "overheadUntil",
                "overheadBeyond",
                "serversPerReplica",
                "imbalance",
                "quotaPeriod",
                "queueing",
                "attachment",
                "medium",
                "hybrid");
        Kind kind = field.get("kind").choice(Kind.QUEUE);
        List<String> misplaced = new ArrayList<>(misplacedOn(kind));
        misplaced.addAll(kind == Kind.QUEUE ? List.of() : OF_PROCESSORS);
        for (String key : misplaced) {
            if (field.get(key).present()) {
                field.get(key)
                        .problem("does not apply to a " + SpellingSuggestions.word(kind)
                                + ". Remove it, or change the kind.");
            }
        }
        if (field.get("size").present() && field.get("servers").present()) {
            field.problem("has both size and servers. Keep one.");
        }
        double servers = BoundedNumbers.positive(field.get(field.get("size").present() ? "size" : "servers"), 1);
        if (kind == Kind.LOCK && servers != 1) {
            field.problem("is a lock, which has one holder. For more, make it a pool.");
        }
        List<DocumentField> speedup = field.get("speedup").items();
        DocumentField medium = field.get("medium");
        if (medium.present() && !speedup.isEmpty()) {
            medium.problem("sets the speedup itself. Keep one of the two.");
        }
        for (String key : OF_PROCESSORS) {
            if (field.get(key).present() && (medium.present() || !speedup.isEmpty())) {
                field.get(key).problem("cannot go with a speedup. Keep one of the two.");
            }
        }
        if (field.get("imbalance").present() && !field.get("serversPerReplica").present()) {
            field.get("imbalance").problem("needs serversPerReplica beside it.");
        }
        if (speedup.size() > MOST_SPEEDUPS) {
            field.get("speedup").problem("may have at most " + MOST_SPEEDUPS + " rates.");
        }
        Resource resource = Resource.of(kind)
                .withServers(servers)
                .withScheduling(field.get("scheduling").choice(Scheduling.PROCESSOR_SHARING))
                .withHybrid(field.get("hybrid").flag(false))
                .withSpeedup(
                        medium.present()
                                ? efficiency(medium)
                                : speedup.stream()
                                        .map(rate -> BoundedNumbers.positive(rate.required(), 1))
                                        .toList())
                .withBackground(field.get("background")
                        .number(0, value -> value >= 0 && value < 1, "a share of each server, from 0 to below 1"))
                .withOverhead(field.get("overhead")
                        .number(0, value -> value > -1 && value <= 1000, "a number above -1, and at most 1000"))
                .withOverheadUntil(field.get("overheadUntil")
                        .number(1, value -> value > 0 && value <= 1, "a utilization above 0, and at most 1"))
                .withOverheadBeyond(field.get("overheadBeyond")
                        .number(0, value -> Math.abs(value) <= 1000, "a number from -1000 to 1000"))
                .withServersPerReplica(BoundedNumbers.nonNegative(field.get("serversPerReplica"), 0))
                .withImbalance(field.get("imbalance").number(1, value -> value >= 1, "a number of at least 1"))
                .withQuotaPeriod(BoundedNumbers.seconds(field.get("quotaPeriod"), 0))
                .withQueueing(BoundedNumbers.nonNegative(field.get("queueing"), 1))
                .withAttachment(AttachmentSection.read(field.get("attachment")));
        if (resource.inflation(1) <= 0) {
            field.get("overheadBeyond").problem("would make demands zero or negative at full load.");
        }
        return resource;
    }

    private static List<Double> efficiency(DocumentField medium) {
        medium.settings("slot", "packet");
        return SharedMedium.efficiency(
                BoundedNumbers.seconds(medium.get("slot").required(), 0),
                BoundedNumbers.duration(medium.get("packet").required()));
    }

    private static List<String> misplacedOn(Kind kind) {
        return switch (kind) {
            case QUEUE, PATH -> List.of("size", "queueing", "hybrid");
            case DELAY ->
                List.of(
                        "size",
                        "speedup",
                        "background",
                        "overhead",
                        "overheadUntil",
                        "overheadBeyond",
                        "queueing",
                        "medium",
                        "hybrid");
            case POOL, LOCK -> List.of("speedup", "overhead", "overheadUntil", "overheadBeyond", "medium");
        };
    }

    static DocumentNode write(Resource resource) {
        MappingWriter settings = new MappingWriter()
                .choice("kind", resource.kind(), Kind.QUEUE)
                .number(resource.kind() == Kind.POOL ? "size" : "servers", resource.servers(), 1)
                .choice("scheduling", resource.scheduling(), Scheduling.PROCESSOR_SHARING)
                .numbers("speedup", resource.speedup())
                .number("background", resource.background(), 0)
                .number("overhead", resource.overhead(), 0)
                .number("overheadUntil", resource.overheadUntil(), 1)
                .number("overheadBeyond", resource.overheadBeyond(), 0)
                .number("serversPerReplica", resource.serversPerReplica(), 0)
                .number("imbalance", resource.imbalance(), 1)
                .number("quotaPeriod", resource.quotaPeriod(), 0)
                .number("queueing", resource.queueing(), 1)
                .flag("hybrid", resource.hybrid());
        Attachment attachment = resource.attachment();
        if (attachment != null) {
            settings.put("attachment", AttachmentSection.write(attachment));
        }
        return settings.node();
    }
}
