package dev.headroom.queueing.file;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.document.YamlSyntax;
import dev.headroom.queueing.model.Model;
import java.nio.file.Path;
import java.util.List;

/** All that a model file holds: the model, and the objectives of its workloads. */
@Internal
public record SavedModel(Model model, List<StatedObjective> objectives) {
    /** Reads as {@link ModelFile#read(Path, List)} does. */
    public static SavedModel read(Path file, List<String> changes) {
        Document document = ModelFile.document(file, changes);
        Model model = ModelDocument.read(document);
        return new SavedModel(
                model,
                document.root().get("workloads").entries().stream()
                        .flatMap(workload -> StatedObjective.of(workload).stream())
                        .toList());
    }

    public String yaml() {
        return YamlSyntax.write(ModelDocument.tree(model, objectives));
    }

    public String json() {
        return JsonSyntax.write(ModelDocument.tree(model, objectives));
    }
}
