package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code attachment} of a device in a model file. */
final class AttachmentSection {
    private static final int MOST_ROUTES = 64;

    private AttachmentSection() {}

    static @Nullable Attachment read(DocumentField field) {
        if (!field.present()) {
            return null;
        }
        field.settings(
                "through", "routes", "transferShare", "transferShares", "retryDelay", "dynamic", "cacheHitRatio");
        if (field.get("through").present() == field.get("routes").present()) {
            field.problem("needs either through, with the paths of its one route, or routes, with a list of such.");
        }
        Map<String, Double> shares = new LinkedHashMap<>();
        field.get("transferShares")
                .entries()
                .forEach(share -> shares.put(share.name(), BoundedNumbers.share(share.required(), 1)));
        return new Attachment(
                routes(field).stream()
                        .map(route -> route.items().stream()
                                .map(path -> path.text(""))
                                .distinct()
                                .toList())
                        .toList(),
                BoundedNumbers.share(field.get("transferShare").required(), 1),
                shares,
                BoundedNumbers.seconds(field.get("retryDelay"), 0),
                field.get("dynamic").flag(false),
                BoundedNumbers.share(field.get("cacheHitRatio"), 0));
    }

    /** Reports what is wrong between the attachments and the rest of the model. */
    static void check(DocumentField resources, Model model) {
        List<String> paths = model.resources().keySet().stream()
                .filter(name -> model.resource(name).kind() == Resource.Kind.PATH)
                .toList();
        for (DocumentField resource : resources.entries()) {
            DocumentField field = resource.get("attachment");
            if (!field.present()) {
                continue;
            }
            Resource device = model.resource(resource.name());
            if (device.kind() != Resource.Kind.QUEUE || !device.speedup().isEmpty()) {
                field.problem("applies only to a queue without a speedup.");
            }
            if (model.tasks().values().stream()
                    .anyMatch(task -> task.processor().equals(resource.name()))) {
                field.problem("does not apply to a task's processor.");
            }
            List<DocumentField> routes = routes(field);
            if (field.get("routes").present() && (routes.isEmpty() || routes.size() > MOST_ROUTES)) {
                field.get("routes").problem("must have from 1 to " + MOST_ROUTES + " routes.");
            }
            for (DocumentField route : routes) {
                if (route.items().isEmpty()) {
                    route.problem("needs at least one path.");
                }
                route.items().forEach(path -> checkPath(path, paths, model));
            }
            for (DocumentField share : field.get("transferShares").entries()) {
                if (!model.workloads().containsKey(share.name())) {
                    share.problem("is not a workload. "
                            + SpellingSuggestions.hint(
                                    share.name(), model.workloads().keySet()));
                }
            }
        }
    }

    private static void checkPath(DocumentField field, List<String> paths, Model model) {
        String name = field.text("");
        if (!paths.contains(name)) {
            field.problem("names " + name + ", which is not a path. "
                    + (paths.isEmpty() ? "Declare it with kind: path." : SpellingSuggestions.hint(name, paths)));
        } else if (model.workloads().values().stream().anyMatch(w -> w.work().secondsAt(name) > 0)
                || model.tasks().values().stream()
                        .anyMatch(task -> task.processor().equals(name))) {
            field.problem("names " + name + ", which also has demands of its own. Give that load as its background.");
        }
    }

    private static List<DocumentField> routes(DocumentField attachment) {
        DocumentField through = attachment.get("through");
        return through.present() ? List.of(through) : attachment.get("routes").items();
    }

    static DocumentNode write(Attachment attachment) {
        List<DocumentNode> routes = attachment.routes().stream()
                .map(route -> DocumentNode.of(
                        route.stream().map(path -> DocumentNode.of(path)).toList()))
                .toList();
        return new MappingWriter()
                .put(
                        routes.size() == 1 ? "through" : "routes",
                        routes.size() == 1 ? routes.get(0) : DocumentNode.of(routes))
                .put("transferShare", DocumentNode.of(attachment.transferShare()))
                .parts("transferShares", attachment.transferShares(), share -> DocumentNode.of(share))
                .number("retryDelay", attachment.retryDelay(), 0)
                .flag("dynamic", attachment.dynamic())
                .number("cacheHitRatio", attachment.cacheHitRatio(), 0)
                .node();
    }
}
