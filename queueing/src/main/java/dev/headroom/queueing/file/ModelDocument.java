package dev.headroom.queueing.file;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A model to and from the tree of its file, whatever the syntax. */
@Internal
public final class ModelDocument {
    private static final int VERSION = 1;

    private ModelDocument() {}

    /** Throws a {@code BadInputException} with all the document's problems. */
    public static Model read(Document document) {
        DocumentField root = document.root().settings("version", "resources", "workloads", "tasks");
        root.version(VERSION);
        Map<String, Resource> resources = ResourceSection.read(root.get("resources"));
        Model model = new Model(
                resources, WorkloadSection.read(root.get("workloads"), resources), TaskSection.read(root.get("tasks")));
        TaskSection.check(root, model);
        AttachmentSection.check(root.get("resources"), model);
        document.finish();
        return model;
    }

    public static DocumentNode tree(Model model) {
        return tree(model, List.of());
    }

    static DocumentNode tree(Model model, List<StatedObjective> objectives) {
        Map<String, DocumentNode> workloads = new LinkedHashMap<>();
        model.workloads()
                .forEach((name, workload) -> workloads.put(
                        name,
                        WorkloadSection.write(
                                workload,
                                objectives.stream()
                                        .filter(objective ->
                                                objective.workload().equals(name))
                                        .toList())));
        return new MappingWriter()
                .put("version", DocumentNode.of(VERSION))
                .parts("resources", model.resources(), ResourceSection::write)
                .parts("workloads", workloads, Function.identity())
                .parts("tasks", model.tasks(), TaskSection::write)
                .node();
    }
}
