package dev.headroom.queueing.file;

import dev.headroom.queueing.document.Field;
import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.document.Spelling;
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

    static @Nullable Attachment read(Field field) {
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
                .forEach(share -> shares.put(share.name(), Amounts.share(share.required(), 1)));
        return new Attachment(
                routes(field).stream()
                        .map(route -> route.items().stream()
                                .map(path -> path.text(""))
                                .distinct()
                                .toList())
                        .toList(),
                Amounts.share(field.get("transferShare").required(), 1),
                shares,
                Amounts.seconds(field.get("retryDelay"), 0),
                field.get("dynamic").flag(false),
                Amounts.share(field.get("cacheHitRatio"), 0));
    }

    /** Reports what is wrong between the attachments and the rest of the model. */
    static void check(Field resources, Model model) {
        List<String> paths = model.resources().keySet().stream()
                .filter(name -> model.resource(name).kind() == Resource.Kind.PATH)
                .toList();
        for (Field resource : resources.entries()) {
            Field field = resource.get("attachment");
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
            List<Field> routes = routes(field);
            if (field.get("routes").present() && (routes.isEmpty() || routes.size() > MOST_ROUTES)) {
                field.get("routes").problem("must have from 1 to " + MOST_ROUTES + " routes.");
            }
            for (Field route : routes) {
                if (route.items().isEmpty()) {
                    route.problem("needs at least one path.");
                }
                route.items().forEach(path -> checkPath(path, paths, model));
            }
            for (Field share : field.get("transferShares").entries()) {
                if (!model.workloads().containsKey(share.name())) {
                    share.problem("is not a workload. "
                            + Spelling.hint(share.name(), model.workloads().keySet()));
                }
            }
        }
    }

    private static void checkPath(Field field, List<String> paths, Model model) {
        String name = field.text("");
        if (!paths.contains(name)) {
            field.problem("names " + name + ", which is not a path. "
                    + (paths.isEmpty() ? "Declare it with kind: path." : Spelling.hint(name, paths)));
        } else if (model.workloads().values().stream().anyMatch(w -> w.work().secondsAt(name) > 0)
                || model.tasks().values().stream()
                        .anyMatch(task -> task.processor().equals(name))) {
            field.problem("names " + name + ", which also has demands of its own. Give that load as its background.");
        }
    }

    private static List<Field> routes(Field attachment) {
        Field through = attachment.get("through");
        return through.present() ? List.of(through) : attachment.get("routes").items();
    }

    static Node write(Attachment attachment) {
        List<Node> routes = attachment.routes().stream()
                .map(route -> Node.of(route.stream().map(path -> Node.of(path)).toList()))
                .toList();
        return new MappingWriter()
                .put(routes.size() == 1 ? "through" : "routes", routes.size() == 1 ? routes.get(0) : Node.of(routes))
                .put("transferShare", Node.of(attachment.transferShare()))
                .parts("transferShares", attachment.transferShares(), share -> Node.of(share))
                .number("retryDelay", attachment.retryDelay(), 0)
                .flag("dynamic", attachment.dynamic())
                .number("cacheHitRatio", attachment.cacheHitRatio(), 0)
                .node();
    }
}
