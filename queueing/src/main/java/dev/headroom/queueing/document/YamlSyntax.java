package dev.headroom.queueing.document;

import dev.headroom.queueing.api.Internal;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Nodes to and from YAML. Anchors and merge keys are expanded; no tag ever builds an object. */
@Internal
public final class YamlSyntax {
    private static final int MAX_VALUES = 1_000_000;
    private static final int FLOW_ENTRIES = 6;
    private static final Pattern LITERAL = Pattern.compile("true|false|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

    private static final Pattern LAYOUT = Pattern.compile("(?m)(?:^|(?<=:))[ \\u00a0]++");

    private final String file;
    private int values;

    private YamlSyntax(String file) {
        this.file = file;
    }

    static DocumentNode parse(String file, String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Document.MAX_BYTES);
        options.setNestingDepthLimit(Document.MAX_DEPTH);
        options.setMaxAliasesForCollections(MAX_VALUES);
        try {
            org.yaml.snakeyaml.nodes.Node root = new Yaml(options).compose(new StringReader(withPlainSpaces(text)));
            return root == null
                    ? new DocumentNode.Scalar(null, true, 1)
                    : new YamlSyntax(file).read(root, lineOf(root), 0);
        } catch (MarkedYAMLException e) {
            String cause = e.getProblem().contains("(TAB)") ? "a tab is used to indent. Use spaces." : e.getProblem();
            throw new BadInputException(file + ":" + (e.getProblemMark().getLine() + 1) + ": not valid YAML: " + cause);
        } catch (YAMLException e) {
            throw new BadInputException(file + ": not valid YAML: " + e.getMessage());
        }
    }

    /** Text copied from a web page has no-break spaces where YAML needs plain ones. */
    private static String withPlainSpaces(String text) {
        return LAYOUT.matcher(text)
                .replaceAll(spaces -> " ".repeat(spaces.group().length()));
    }

    private DocumentNode read(org.yaml.snakeyaml.nodes.Node node, int line, int depth) {
        if (++values > MAX_VALUES || depth > Document.MAX_DEPTH) {
            throw problem(
                    line,
                    "the document expands to over %,d values or %d levels.".formatted(MAX_VALUES, Document.MAX_DEPTH));
        }
        if (node instanceof MappingNode mapping) {
            return new DocumentNode.Mapping(entries(mapping, depth), line);
        }
        if (node instanceof SequenceNode sequence) {
            return new DocumentNode.Sequence(
                    sequence.getValue().stream()
                            .map(item -> read(item, lineOf(item), depth + 1))
                            .toList(),
                    line);
        }
        ScalarNode scalar = (ScalarNode) node;
        String text = scalar.getTag().equals(Tag.NULL) ? null : scalar.getValue();
        return new DocumentNode.Scalar(
                text, text == null || (scalar.isPlain() && LITERAL.matcher(text).matches()), line);
    }

    private Map<String, DocumentNode> entries(MappingNode mapping, int depth) {
        Map<String, DocumentNode> entries = new LinkedHashMap<>();
        Set<String> written = new HashSet<>();
        for (NodeTuple tuple : mapping.getValue()) {
            int line = lineOf(tuple.getKeyNode());
            if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
                throw problem(line, "a name with braces or brackets needs quotes, as in \"{uri}\".");
            }
            DocumentNode value = read(tuple.getValueNode(), line, depth + 1);
            if (key.getTag().equals(Tag.MERGE)) {
                for (DocumentNode merged :
                        value instanceof DocumentNode.Sequence several ? several.items() : List.of(value)) {
                    if (!(merged instanceof DocumentNode.Mapping defaults)) {
                        throw problem(line, "<< needs a mapping to merge.");
                    }
                    defaults.entries().forEach(entries::putIfAbsent);
                }
            } else if (written.add(key.getValue())) {
                entries.put(key.getValue(), value);
            } else {
                throw problem(line, "\"" + key.getValue() + "\" is written twice. Keep one.");
            }
        }
        return entries;
    }

    private BadInputException problem(int line, String cause) {
        return new BadInputException(file + ":" + line + ": " + cause);
    }

    private static int lineOf(org.yaml.snakeyaml.nodes.Node node) {
        return node.getStartMark().getLine() + 1;
    }

    /** The node as text, with short collections of scalars on one line. */
    public static String write(DocumentNode node) {
        DumperOptions options = new DumperOptions();
        options.setSplitLines(false);
        options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
        StringWriter text = new StringWriter();
        new Yaml(options).serialize(represent(node), text);
        return text.toString();
    }

    private static org.yaml.snakeyaml.nodes.Node represent(DocumentNode node) {
        if (node instanceof DocumentNode.Mapping mapping) {
            List<NodeTuple> tuples = new ArrayList<>();
            mapping.entries()
                    .forEach((key, value) ->
                            tuples.add(new NodeTuple(represent(DocumentNode.of(key)), represent(value))));
            boolean flow = tuples.size() <= FLOW_ENTRIES
                    && allScalars(mapping.entries().values());
            return new MappingNode(Tag.MAP, tuples, flow ? FlowStyle.FLOW : FlowStyle.BLOCK);
        }
        if (node instanceof DocumentNode.Sequence sequence) {
            return new SequenceNode(
                    Tag.SEQ,
                    sequence.items().stream().map(YamlSyntax::represent).toList(),
                    allScalars(sequence.items()) ? FlowStyle.FLOW : FlowStyle.BLOCK);
        }
        DocumentNode.Scalar scalar = (DocumentNode.Scalar) node;
        String text = scalar.text();
        if (text == null) {
            return new ScalarNode(Tag.NULL, "null", null, null, ScalarStyle.PLAIN);
        }
        Tag tag = !scalar.literal()
                ? Tag.STR
                : text.matches("true|false") ? Tag.BOOL : text.matches("-?\\d+") ? Tag.INT : Tag.FLOAT;
        boolean plain = text.chars().allMatch(c -> c >= ' ' && c < 0x7f);
        return new ScalarNode(tag, text, null, null, plain ? ScalarStyle.PLAIN : ScalarStyle.DOUBLE_QUOTED);
    }

    private static boolean allScalars(Collection<DocumentNode> nodes) {
        return nodes.stream().allMatch(DocumentNode.Scalar.class::isInstance);
    }
}
