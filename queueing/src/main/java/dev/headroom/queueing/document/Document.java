package dev.headroom.queueing.document;

import dev.headroom.queueing.api.Internal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A YAML or JSON document being read. Reading goes on past a mistake, so that {@link #finish} reports them all at once.
 */
@Internal
public final class Document {
    static final int MAX_BYTES = 16 << 20;
    static final int MAX_DEPTH = 64;
    private static final int MAX_PROBLEMS = 50;

    private record Problem(int line, String text) {}

    private final String name;
    private final DocumentNode tree;
    private final Set<Problem> problems = new LinkedHashSet<>();

    /** @param name what problems are said to be in, usually the file's name */
    public Document(String name, DocumentNode tree) {
        this.name = name;
        this.tree = tree;
    }

    public static Document read(Path file) {
        String name = file.toString();
        // A legacy code page cannot be guessed, but it does no harm where it is only in comments.
        return parse(
                name,
                TextDecoder.read(
                        file,
                        MAX_BYTES,
                        text -> !JsonSyntax.write(parse(name, text).tree).contains("\uFFFD")));
    }

    public static Document parse(String name, String text) {
        if (!text.stripLeading().startsWith("{")) {
            return new Document(name, YamlSyntax.parse(name, text));
        }
        try {
            return new Document(name, JsonSyntax.parse(name, text));
        } catch (BadInputException notJson) {
            try {
                return new Document(name, YamlSyntax.parse(name, text));
            } catch (BadInputException notYamlEither) {
                throw notJson;
            }
        }
    }

    public String name() {
        return name;
    }

    public DocumentNode tree() {
        return tree;
    }

    public DocumentField root() {
        return new DocumentField(this, null, "", tree, tree.line());
    }

    void report(int line, String text) {
        problems.add(new Problem(line, text));
    }

    /** Throws {@link BadInputException} with the problems met, in the order of their lines, if there were any. */
    public void finish() {
        List<String> lines = problems.stream()
                .sorted(Comparator.comparingInt(Problem::line))
                .limit(MAX_PROBLEMS)
                .map(problem -> name + (problem.line() > 0 ? ":" + problem.line() : "") + ": " + problem.text())
                .collect(Collectors.toCollection(ArrayList::new));
        if (problems.size() > MAX_PROBLEMS) {
            lines.add(name + ": and " + (problems.size() - MAX_PROBLEMS) + " more problems.");
        }
        if (!lines.isEmpty()) {
            throw new BadInputException(lines);
        }
    }
}
