package dev.headroom.queueing.file;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.Field;
import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.Map;

/** A model to and from the tree of its file, whatever the syntax. */
@Internal
public final class ModelDocument {
    private static final int VERSION = 1;

    private ModelDocument() {}

    /** Throws a {@code BadInputException} with all the document's problems. */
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

    public static Node tree(Model model) {
        return new MappingWriter()
                .put("version", Node.of(VERSION))
                .parts("resources", model.resources(), ResourceSection::write)
                .parts("workloads", model.workloads(), WorkloadSection::write)
                .parts("tasks", model.tasks(), TaskSection::write)
                .node();
    }
}
