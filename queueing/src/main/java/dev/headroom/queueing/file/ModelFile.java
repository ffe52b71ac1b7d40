package dev.headroom.queueing.file;

import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.Field;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.document.YamlSyntax;
import dev.headroom.queueing.exchange.Format;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Models to and from YAML and JSON. Reading checks a model whole and throws {@link BadInputException} with all its
 * problems; what is written reads back equal.
 */
public final class ModelFile {
    private static final int VERSION = 1;

    private ModelFile() {}

    public static Model read(Path file) {
        return read(file, List.of());
    }

    /** Reads a file of ours or of another {@link Format}, with changes, each {@code PATH=VALUE}, made before it is checked. */
    public static Model read(Path file, List<String> changes) {
        Document document = Format.of(file)
                .map(format -> new Document(file.toString(), tree(format.read(file))))
                .orElseGet(() -> Document.read(file));
        return read(Changes.apply(document, changes));
    }

    /** Reads text; problems are said to be in {@code name}. */
    public static Model parse(String name, String text) {
        return read(Document.parse(name, text));
    }

    public static Model read(Document document) {
        Field root = document.root().settings("version", "resources", "workloads", "tasks");
        root.version(VERSION);
        Map<String, Resource> resources = ResourceSection.read(root.get("resources"));
        Model model = new Model(
                resources, WorkloadSection.read(root.get("workloads"), resources), TaskSection.read(root.get("tasks")));
        TaskSection.check(root, model);
        AttachmentSection.check(root.get("resources"), model);
        document.finish();
        return model;
    }

    /**
     * A model with changes, each {@code PATH=VALUE}, where the path is that of a field in the model's file and the
     * value is YAML. Names may hold dots and slashes. A mapping adds a part, and {@code null} removes one.
     */
    public static Model change(Model model, List<String> changes) {
        return read(Changes.apply(new Document("model", tree(model)), changes));
    }

    /** Throws what reading the model's file would. */
    public static void check(Model model) {
        change(model, List.of());
    }

    public static Node tree(Model model) {
        return new Settings()
                .put("version", Node.of(VERSION))
                .parts("resources", model.resources(), ResourceSection::write)
                .parts("workloads", model.workloads(), WorkloadSection::write)
                .parts("tasks", model.tasks(), TaskSection::write)
                .node();
    }

    public static String yaml(Model model) {
        return YamlSyntax.write(tree(model));
    }

    public static String json(Model model) {
        return JsonSyntax.write(tree(model));
    }
}
