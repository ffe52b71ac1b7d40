package dev.headroom.solver.whatif;

import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.solver.change.ModelModifications;
import dev.headroom.solver.change.ServerCounts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;

/** Reads the changes of a what-if question and makes them, reporting all that is wrong with them at once. */
final class WhatIfScenario {
    private static final double MOST_LOAD = 1e6;
    private static final double MOST_SERVERS = 100_000;
    private static final double MOST_USERS = 1e7;
    private static final int MOST_NEW_PARTS = 100;

    private Model model;

    private WhatIfScenario(Model model) {
        this.model = model;
    }

    /** The fields of {@code set} come first, then {@code more}, so that the other changes apply to what they add. */
    static Model apply(Document question, Model before, List<String> more) {
        List<String> sets = new ArrayList<>();
        DocumentField root = question.root();
        if (question.tree() instanceof DocumentNode.Mapping all
                && all.entries().get("set") instanceof DocumentNode.Mapping set) {
            set.entries().forEach((path, value) -> sets.add(path + "=" + inline(value)));
        } else {
            root.get("set").entries();
        }
        sets.addAll(more);
        WhatIfScenario scenario = new WhatIfScenario(sets.isEmpty() ? before : ModelFile.change(before, sets));
        scenario.change(root);
        question.finish();
        return limited(scenario.model, before);
    }

    /** A change is split at its last equals sign, so none may stand in its value. */
    private static String inline(DocumentNode value) {
        return value instanceof DocumentNode.Scalar scalar
                ? Objects.requireNonNullElse(scalar.text(), "null")
                : JsonSyntax.write(value).strip().replace("=", "\\u003d");
    }

    private void change(DocumentField root) {
        for (DocumentField field : named(root.get("traffic"), model.workloads().keySet(), "a workload")) {
            Workload workload = model.workload(field.name());
            model = model.with(
                    field.name(), workload.withIntensity(workload.intensity().times(load(field))));
        }
        model = model.atLoad(load(root.get("load")));
        for (DocumentField field :
                named(root.get("servers"), ServerCounts.names(model), "a resource or task with a count")) {
            model = ServerCounts.with(
                    model,
                    Map.of(
                            field.name(),
                            field.number(
                                    ServerCounts.of(model, field.name()),
                                    n -> n > 0 && n <= MOST_SERVERS,
                                    "a number above 0, up to 100000")));
        }
        for (DocumentField field :
                named(root.get("lose"), ServerCounts.names(model), "a resource or task with a count")) {
            double count = ServerCounts.of(model, field.name());
            model = ServerCounts.with(
                    model,
                    Map.of(
                            field.name(),
                            count
                                    - field.number(
                                            0,
                                            n -> n >= 0 && n < count,
                                            "fewer than the " + RoundedNumbers.number(count) + " there are")));
        }
        for (DocumentField field :
                named(root.get("faster"), resources(false), "a resource that does work of its own")) {
            double background = model.resource(field.name()).background();
            DoublePredicate valid = factor -> factor >= 0.001 && factor <= 1000 && factor > background;
            model = ModelModifications.faster(
                    model,
                    field.name(),
                    field.number(1, valid, "a factor from 0.001 to 1000, and above the background"));
        }
        for (DocumentField field : named(root.get("shorter"), resources(true), "a lock or pool")) {
            model = ModelModifications.shorter(
                    model, field.name(), field.number(1, share -> share > 0 && share <= 1, "a share above 0, up to 1"));
        }
        root.get("balance").items().forEach(this::balance);
    }

    private void balance(DocumentField group) {
        List<String> devices =
                group.items().stream().map(item -> item.text("")).distinct().toList();
        List<String> queues = resources(false).stream()
                .filter(ServerCounts.names(model)::contains)
                .toList();
        Optional<String> stranger =
                devices.stream().filter(name -> !queues.contains(name)).findFirst();
        if (stranger.isPresent()) {
            group.problem("names " + stranger.get() + ", which is not a device. "
                    + SpellingSuggestions.hint(stranger.get(), queues));
        } else if (devices.size() < 2) {
            group.problem("needs a list of two or more devices.");
        } else {
            model = ModelModifications.balanced(model, devices);
        }
    }

    private static double load(DocumentField field) {
        return field.number(1, factor -> factor >= 0 && factor <= MOST_LOAD, "a factor from 0 to 1000000");
    }

    private static List<DocumentField> named(DocumentField section, Collection<String> names, String kind) {
        List<DocumentField> known = new ArrayList<>();
        for (DocumentField field : section.entries()) {
            if (names.contains(field.name())) {
                known.add(field);
            } else {
                field.problem("is not " + kind + ". "
                        + (names.isEmpty() ? "The model has none." : SpellingSuggestions.hint(field.name(), names)));
            }
        }
        return known;
    }

    /** Those that are held, or the others. A path that only carries its devices' transfers is neither. */
    private List<String> resources(boolean held) {
        return model.resources().keySet().stream()
                .filter(name -> switch (model.resource(name).kind()) {
                    case LOCK, POOL -> held;
                    case PATH ->
                        !held
                                && model.workloads().values().stream()
                                        .anyMatch(w -> w.work().secondsAt(name) > 0);
                    case QUEUE, DELAY -> !held;
                })
                .toList();
    }

    static Model atLoad(Model model, double factor) {
        if (factor > MOST_LOAD) {
            throw new BadInputException("A sweep of load may go up to a factor of 1000000.");
        }
        return limited(model.atLoad(factor), model);
    }

    private static Model limited(Model after, Model before) {
        if (parts(after) > parts(before) + MOST_NEW_PARTS) {
            throw new BadInputException(
                    "A what-if may add at most " + MOST_NEW_PARTS + " workloads, resources and tasks.");
        }
        after.workloads().forEach((name, workload) -> {
            if (workload.intensity() instanceof Intensity.Closed closed && closed.users() > MOST_USERS) {
                throw new BadInputException(name + " would have more than the 10000000 users that a what-if may have.");
            }
        });
        ModelFile.check(after);
        return after;
    }

    private static int parts(Model model) {
        return model.resources().size()
                + model.workloads().size()
                + model.tasks().size();
    }
}
