package dev.headroom.queueing.file;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.QuantityParser;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes changes written as {@code PATH=VALUE} to a model's document. Since names may hold dots, each step of a path
 * takes the longest name that the document knows.
 */
final class FieldOverrides {
    private static final int DEEPEST = 32;
    private static final Set<String> SECTIONS = Set.of("resources", "workloads", "tasks");
    /** Settings that give way when the key is set. */
    private static final Map<String, List<String>> DISPLACED = Map.of(
            "users", List.of("arrivalRate"),
            "arrivalRate", List.of("users", "thinkTime"),
            "size", List.of("servers"),
            "servers", List.of("size"));

    private final String change;
    private final DocumentNode value;
    private final Set<String> resources;

    private FieldOverrides(String change, DocumentNode value, Set<String> resources) {
        this.change = change;
        this.value = value;
        this.resources = resources;
    }

    static Document apply(Document document, List<String> changes) {
        DocumentNode tree = document.tree();
        List<String> problems = new ArrayList<>();
        for (String change : changes) {
            try {
                tree = apply(tree, change);
            } catch (BadInputException e) {
                problems.addAll(e.problems());
            }
        }
        if (!problems.isEmpty()) {
            throw new BadInputException(problems);
        }
        return new Document(document.name(), tree);
    }

    private static DocumentNode apply(DocumentNode tree, String change) {
        int equals = change.lastIndexOf('=');
        if (equals <= 0 || change.substring(equals + 1).isBlank()) {
            throw new BadInputException(change + ": a change is PATH=VALUE, as in workloads.browse.arrivalRate=80.");
        }
        DocumentNode value =
                unlined(Document.parse(change, change.substring(equals + 1)).tree());
        Set<String> resources = entries(entries(tree).get("resources")).keySet();
        return new FieldOverrides(change, value, resources)
                .set(tree, List.of(), change.substring(0, equals).strip());
    }

    private DocumentNode set(@Nullable DocumentNode node, List<String> above, String path) {
        if (above.size() > DEEPEST) {
            throw new BadInputException(change + ": the path is too deep.");
        }
        if (node instanceof DocumentNode.Sequence list) {
            return setItem(list, above, path);
        }
        Map<String, DocumentNode> entries = new LinkedHashMap<>(entries(node));
        if (isDemand(above) && node instanceof DocumentNode.Scalar seconds) {
            entries.put("serviceTime", seconds);
        }
        String key = key(entries.keySet(), above, path);
        List<String> here = Stream.concat(above.stream(), Stream.of(key)).toList();
        if (key.length() < path.length()) {
            entries.put(key, set(entries.get(key), here, path.substring(key.length() + 1)));
        } else if (value instanceof DocumentNode.Scalar scalar && scalar.text() == null) {
            if (entries.remove(key) == null) {
                throw new BadInputException(
                        change + ": is not there to remove. " + SpellingSuggestions.hint(key, entries.keySet()));
            }
        } else {
            if (above.size() == 2) {
                DISPLACED.getOrDefault(key, List.of()).forEach(entries::remove);
            }
            entries.put(key, isDemand(here) ? rescaled(entries.get(key)) : value);
        }
        return new DocumentNode.Mapping(entries, node == null ? 0 : node.line());
    }

    private DocumentNode setItem(DocumentNode.Sequence list, List<String> above, String path) {
        String key = path.split("\\.", -1)[0];
        List<DocumentNode> items = new ArrayList<>(list.items());
        if (!key.matches("\\d{1,6}") || Integer.parseInt(key) >= items.size()) {
            throw new BadInputException(
                    change + ": " + String.join(".", above) + " is a list of " + items.size() + ", counted from 0.");
        }
        int index = Integer.parseInt(key);
        List<String> here = Stream.concat(above.stream(), Stream.of(key)).toList();
        items.set(index, key.equals(path) ? value : set(items.get(index), here, path.substring(key.length() + 1)));
        return new DocumentNode.Sequence(items, list.line());
    }

    private String key(Set<String> present, List<String> above, String path) {
        boolean section = above.size() == 1 && SECTIONS.contains(above.get(0));
        Optional<String> known = Stream.concat(present.stream(), inWork(above) ? resources.stream() : Stream.empty())
                .filter(name -> path.equals(name) || path.startsWith(name + "."))
                .max(Comparator.comparingInt(String::length));
        if (known.isPresent()) {
            return known.get();
        }
        if (!section) {
            return path.split("\\.", -1)[0];
        }
        if (value instanceof DocumentNode.Mapping) {
            return path;
        }
        String typed = path.contains(".demands.")
                ? path.substring(0, path.indexOf(".demands."))
                : path.replaceFirst("\\.[^.]*$", "");
        throw new BadInputException(change + ": \"" + typed + "\" is not among the " + above.get(0) + ". "
                + SpellingSuggestions.hint(typed, present) + " To add one, give its settings in braces.");
    }

    private static boolean inWork(List<String> path) {
        return path.size() >= 3
                && path.get(0).equals("workloads")
                && Set.of("demands", "holding").contains(path.get(2));
    }

    private boolean isDemand(List<String> path) {
        return inWork(path)
                && path.size() > (path.get(2).equals("demands") ? 3 : 4)
                && resources.contains(path.get(path.size() - 1));
    }

    /** A bare time set on a demand keeps its visits, the shape of its distribution and its calibration. */
    private DocumentNode rescaled(@Nullable DocumentNode demand) {
        Map<String, DocumentNode> entries = new LinkedHashMap<>(entries(demand));
        double visits = amount(entries.getOrDefault("visits", DocumentNode.of(1)));
        double before = amount(entries.get("serviceTime"));
        double after = amount(value) / visits;
        if (!(before >= 0) || !Double.isFinite(after)) {
            return value;
        }
        entries.put("serviceTime", DocumentNode.of(after));
        if (before > 0) {
            entries.computeIfPresent(
                    "variance", (key, old) -> DocumentNode.of(amount(old) * Math.pow(after / before, 2)));
        }
        return DocumentNode.of(entries);
    }

    private static double amount(@Nullable DocumentNode node) {
        String text = node instanceof DocumentNode.Scalar scalar ? scalar.text() : null;
        return text == null ? Double.NaN : QuantityParser.seconds(text).orElse(Double.NaN);
    }

    private static Map<String, DocumentNode> entries(@Nullable DocumentNode node) {
        return node instanceof DocumentNode.Mapping mapping ? mapping.entries() : Map.of();
    }

    /** A value's lines are not the file's. */
    private static DocumentNode unlined(DocumentNode node) {
        if (node instanceof DocumentNode.Scalar scalar) {
            return new DocumentNode.Scalar(scalar.text(), scalar.literal(), 0);
        }
        if (node instanceof DocumentNode.Sequence list) {
            return DocumentNode.of(
                    list.items().stream().map(FieldOverrides::unlined).toList());
        }
        return new MappingWriter().all(entries(node), FieldOverrides::unlined).node();
    }
}
