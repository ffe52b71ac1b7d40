package dev.headroom.queueing.file;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.document.Quantities;
import dev.headroom.queueing.document.Spelling;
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
final class Changes {
    private static final int DEEPEST = 32;
    private static final Set<String> SECTIONS = Set.of("resources", "workloads", "tasks");
    /** Settings that give way when the key is set. */
    private static final Map<String, List<String>> DISPLACED = Map.of(
            "users", List.of("arrivalRate"),
            "arrivalRate", List.of("users", "thinkTime"),
            "size", List.of("servers"),
            "servers", List.of("size"));

    private final String change;
    private final Node value;
    private final Set<String> resources;

    private Changes(String change, Node value, Set<String> resources) {
        this.change = change;
        this.value = value;
        this.resources = resources;
    }

    static Document apply(Document document, List<String> changes) {
        Node tree = document.tree();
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

    private static Node apply(Node tree, String change) {
        int equals = change.lastIndexOf('=');
        if (equals <= 0 || change.substring(equals + 1).isBlank()) {
            throw new BadInputException(change + ": a change is PATH=VALUE, as in workloads.browse.arrivalRate=80.");
        }
        Node value =
                unlined(Document.parse(change, change.substring(equals + 1)).tree());
        Set<String> resources = entries(entries(tree).get("resources")).keySet();
        return new Changes(change, value, resources)
                .set(tree, List.of(), change.substring(0, equals).strip());
    }

    private Node set(@Nullable Node node, List<String> above, String path) {
        if (above.size() > DEEPEST) {
            throw new BadInputException(change + ": the path is too deep.");
        }
        if (node instanceof Node.Sequence list) {
            return setItem(list, above, path);
        }
        Map<String, Node> entries = new LinkedHashMap<>(entries(node));
        if (isDemand(above) && node instanceof Node.Scalar seconds) {
            entries.put("serviceTime", seconds);
        }
        String key = key(entries.keySet(), above, path);
        List<String> here = Stream.concat(above.stream(), Stream.of(key)).toList();
        if (key.length() < path.length()) {
            entries.put(key, set(entries.get(key), here, path.substring(key.length() + 1)));
        } else if (value instanceof Node.Scalar scalar && scalar.text() == null) {
            if (entries.remove(key) == null) {
                throw new BadInputException(
                        change + ": is not there to remove. " + Spelling.hint(key, entries.keySet()));
            }
        } else {
            if (above.size() == 2) {
                DISPLACED.getOrDefault(key, List.of()).forEach(entries::remove);
            }
            entries.put(key, isDemand(here) ? rescaled(entries.get(key)) : value);
        }
        return new Node.Mapping(entries, node == null ? 0 : node.line());
    }

    private Node setItem(Node.Sequence list, List<String> above, String path) {
        String key = path.split("\\.", -1)[0];
        List<Node> items = new ArrayList<>(list.items());
        if (!key.matches("\\d{1,6}") || Integer.parseInt(key) >= items.size()) {
            throw new BadInputException(
                    change + ": " + String.join(".", above) + " is a list of " + items.size() + ", counted from 0.");
        }
        int index = Integer.parseInt(key);
        List<String> here = Stream.concat(above.stream(), Stream.of(key)).toList();
        items.set(index, key.equals(path) ? value : set(items.get(index), here, path.substring(key.length() + 1)));
        return new Node.Sequence(items, list.line());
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
        if (value instanceof Node.Mapping) {
            return path;
        }
        String typed = path.contains(".demands.")
                ? path.substring(0, path.indexOf(".demands."))
                : path.replaceFirst("\\.[^.]*$", "");
        throw new BadInputException(change + ": \"" + typed + "\" is not among the " + above.get(0) + ". "
                + Spelling.hint(typed, present) + " To add one, give its settings in braces.");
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
    private Node rescaled(@Nullable Node demand) {
        Map<String, Node> entries = new LinkedHashMap<>(entries(demand));
        double visits = amount(entries.getOrDefault("visits", Node.of(1)));
        double before = amount(entries.get("serviceTime"));
        double after = amount(value) / visits;
        if (!(before >= 0) || !Double.isFinite(after)) {
            return value;
        }
        entries.put("serviceTime", Node.of(after));
        if (before > 0) {
            entries.computeIfPresent("variance", (key, old) -> Node.of(amount(old) * Math.pow(after / before, 2)));
        }
        return Node.of(entries);
    }

    private static double amount(@Nullable Node node) {
        String text = node instanceof Node.Scalar scalar ? scalar.text() : null;
        return text == null ? Double.NaN : Quantities.seconds(text).orElse(Double.NaN);
    }

    private static Map<String, Node> entries(@Nullable Node node) {
        return node instanceof Node.Mapping mapping ? mapping.entries() : Map.of();
    }

    /** A value's lines are not the file's. */
    private static Node unlined(Node node) {
        if (node instanceof Node.Scalar scalar) {
            return new Node.Scalar(scalar.text(), scalar.literal(), 0);
        }
        if (node instanceof Node.Sequence list) {
            return Node.of(list.items().stream().map(Changes::unlined).toList());
        }
        return new MappingWriter().all(entries(node), Changes::unlined).node();
    }
}
