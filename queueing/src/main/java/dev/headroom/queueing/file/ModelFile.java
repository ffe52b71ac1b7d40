package dev.headroom.queueing.file;

import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.document.YamlSyntax;
import dev.headroom.queueing.exchange.ForeignModelFormat;
import dev.headroom.queueing.model.Model;
import java.nio.file.Path;
import java.util.List;

/**
 * Models to and from YAML and JSON. Reading checks a model whole and throws {@code BadInputException} with all its
 * problems; what is written reads back equal.
 */
public final class ModelFile {
    private ModelFile() {}

    /** Reads YAML or JSON, or another solver's file if its name ends in .lqn, .lqnx or .jmva. */
    public static Model read(Path file) {
        return read(file, List.of());
    }

    /** Reads a file with {@linkplain #change changes}, which are made before it is checked. */
    public static Model read(Path file, List<String> changes) {
        return ModelDocument.read(document(file, changes));
    }

    static Document document(Path file, List<String> changes) {
        Document document = ForeignModelFormat.of(file)
                .map(format -> new Document(file.toString(), ModelDocument.tree(format.read(file))))
                .orElseGet(() -> Document.read(file));
        return FieldOverrides.apply(document, changes);
    }

    /** Reads text; problems are said to be in {@code name}. */
    public static Model parse(String name, String text) {
        return ModelDocument.read(Document.parse(name, text));
    }

    /**
     * A model with changes, each {@code PATH=VALUE}, where the path is that of a field in the model's file and the
     * value is YAML. Names may hold dots and slashes. A mapping adds a part, and {@code null} removes one.
     */
    public static Model change(Model model, List<String> changes) {
        return ModelDocument.read(FieldOverrides.apply(new Document("model", ModelDocument.tree(model)), changes));
    }

    /** Throws what reading the model's file would, and for any number that a file cannot hold. */
    public static void check(Model model) {
        Document document = new Document("model", ModelDocument.tree(model));
        requireNumbers(document.root());
        document.finish();
        ModelDocument.read(document);
    }

    /** NaN is written as nothing, which would be read as the default. */
    private static void requireNumbers(DocumentField field) {
        if (!field.present()) {
            field.problem("is not a number.");
        } else if (field.isMapping() || field.isList()) {
            (field.isList() ? field.items() : field.entries()).forEach(ModelFile::requireNumbers);
        }
    }

    public static String yaml(Model model) {
        return YamlSyntax.write(ModelDocument.tree(model));
    }

    public static String json(Model model) {
        return JsonSyntax.write(ModelDocument.tree(model));
    }
}
