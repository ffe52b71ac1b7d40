package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.layered.TaskGraph;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The {@code tasks} of a model file. An entry with one phase is written as that phase. */
final class TaskSection {
    private static final int MOST_TASKS = 300;
    private static final List<String> PHASE = List.of("demand", "delay", "calls", "geometricCalls", "variability");

    private TaskSection() {}

    static Map<String, Task> read(DocumentField section) {
        Map<String, Task> tasks = new LinkedHashMap<>();
        List<DocumentField> fields = section.entries();
        if (fields.size() > MOST_TASKS) {
            section.problem("may have at most " + MOST_TASKS + " tasks.");
        }
        fields.stream().limit(MOST_TASKS).forEach(field -> tasks.put(field.name(), task(field)));
        return tasks;
    }

    private static Task task(DocumentField field) {
        field.settings("processor", "threads", "priority", "networkDelay", "entries");
        Map<String, Task.Entry> entries = new LinkedHashMap<>();
        field.get("entries").entries().forEach(entry -> entries.put(entry.name(), entry(entry)));
        if (entries.isEmpty()) {
            field.get("entries").problem("needs at least one entry.");
        }
        double threads = field.get("threads").positiveOrInfinite(1);
        if (threads < 1) {
            field.get("threads").problem("must be at least 1.");
        }
        return new Task(
                field.get("processor").required().text(""),
                threads,
                field.get("priority").integer(0),
                BoundedNumbers.seconds(field.get("networkDelay"), 0),
                entries);
    }

    private static Task.Entry entry(DocumentField field) {
        boolean listed = field.get("phases").present();
        field.settings(
                Stream.concat(listed ? Stream.of("phases") : PHASE.stream(), Stream.of("priority", "asynchronous"))
                        .toArray(String[]::new));
        List<Task.Phase> phases = new ArrayList<>();
        for (DocumentField phase : phases(field)) {
            phases.add(phase(listed ? phase.settings(PHASE.toArray(String[]::new)) : phase));
        }
        if (phases.isEmpty()) {
            field.get("phases").problem("needs at least one phase.");
        }
        return new Task.Entry(
                phases,
                field.get("priority").integer(0),
                field.get("asynchronous").flag(false));
    }

    private static List<DocumentField> phases(DocumentField entry) {
        return entry.get("phases").present() ? entry.get("phases").items() : List.of(entry);
    }

    private static Task.Phase phase(DocumentField field) {
        Map<String, Double> calls = new LinkedHashMap<>();
        field.get("calls")
                .entries()
                .forEach(call -> calls.put(call.name(), BoundedNumbers.nonNegative(call.required(), 1)));
        return Task.Phase.of(
                        BoundedNumbers.seconds(field.get("demand"), 0),
                        BoundedNumbers.seconds(field.get("delay"), 0),
                        calls)
                .withGeometricCalls(field.get("geometricCalls").flag(false))
                .withVariability(BoundedNumbers.nonNegative(field.get("variability"), 1));
    }

    /** Reports what is wrong between the tasks and the rest of the model. */
    static void check(DocumentField root, Model model) {
        TaskGraph graph = new TaskGraph(model.tasks());
        model.tasks().forEach((name, task) -> {
            DocumentField field = root.get("tasks").get(name);
            if (model.resources().containsKey(name)) {
                field.problem("is also the name of a resource. Rename one.");
            }
            Resource processor = model.resources().get(task.processor());
            if (field.get("processor").present() && (processor == null || processor.isHeld())) {
                field.get("processor")
                        .problem("must be a queue or a delay among the resources, not " + task.processor() + ". "
                                + (processor == null
                                        ? SpellingSuggestions.hint(
                                                task.processor(),
                                                model.resources().keySet())
                                        : ""));
            }
            for (DocumentField entry : field.get("entries").entries()) {
                if (!graph.taskOf(entry.name()).equals(name)) {
                    entry.problem("is also an entry of " + graph.taskOf(entry.name()) + ". Rename one.");
                }
                phases(entry).forEach(phase -> checkCalls(phase, graph));
            }
        });
        root.get("workloads").entries().forEach(workload -> checkCalls(workload, graph));
        List<String> cycle = graph.cycle();
        if (!cycle.isEmpty()) {
            root.get("tasks")
                    .get(cycle.get(0))
                    .problem("is in a call cycle, which can deadlock: " + String.join(" -> ", cycle) + ".");
        } else {
            checkAmounts(root.get("workloads"), model, graph);
        }
    }

    private static void checkCalls(DocumentField caller, TaskGraph graph) {
        for (DocumentField call : caller.get("calls").entries()) {
            if (!graph.entries().contains(call.name())) {
                call.problem("is not an entry of any task. "
                        + (graph.entries().isEmpty()
                                ? "Declare it under tasks."
                                : SpellingSuggestions.hint(call.name(), graph.entries())));
            }
        }
    }

    /** What a call comes to, with all the calls beneath it. */
    private record Total(double awaitedSeconds, double calls) {}

    private static void checkAmounts(DocumentField section, Model model, TaskGraph graph) {
        Map<String, Total> known = new HashMap<>();
        model.workloads().forEach((name, workload) -> {
            Total total = total(workload.calls(), model, graph, known);
            if (total.calls() > 1e12) {
                section.get(name).problem("makes more than 1e12 calls for each request.");
            }
            if (total.calls() > 0
                    && total.awaitedSeconds() < 1e-15
                    && model.resources().keySet().stream()
                            .allMatch(r -> workload.work().secondsAt(r) == 0)
                    && workload.intensity() instanceof Intensity.Closed closed
                    && closed.thinkTime() < 1e-15) {
                section.get(name).problem("has users but its calls take no time. Give it a demand or a thinkTime.");
            }
        });
    }

    private static Total total(Map<String, Double> calls, Model model, TaskGraph graph, Map<String, Total> known) {
        double seconds = 0;
        double count = 0;
        for (Map.Entry<String, Double> call : calls.entrySet()) {
            if (call.getValue() > 0 && graph.entries().contains(call.getKey())) {
                Total each = total(call.getKey(), model, graph, known);
                seconds += call.getValue() * each.awaitedSeconds();
                count += call.getValue() * each.calls();
            }
        }
        return new Total(seconds, count);
    }

    private static Total total(String entry, Model model, TaskGraph graph, Map<String, Total> known) {
        Total total = known.get(entry);
        if (total == null) {
            Task task = Objects.requireNonNull(model.tasks().get(graph.taskOf(entry)));
            Task.Entry called = Objects.requireNonNull(task.entries().get(entry));
            List<Task.Phase> phases = called.phases();
            double seconds = task.networkDelay();
            double count = 1;
            for (int i = 0; i < phases.size(); i++) {
                Task.Phase phase = phases.get(i);
                Total beneath = total(phase.calls(), model, graph, known);
                seconds += i == 0 ? phase.demand() + phase.delay() + beneath.awaitedSeconds() : 0;
                count += beneath.calls();
            }
            total = new Total(called.asynchronous() ? 0 : seconds, count);
            known.put(entry, total);
        }
        return total;
    }

    static DocumentNode write(Task task) {
        return new MappingWriter()
                .put("processor", DocumentNode.of(task.processor()))
                .put("threads", DocumentNode.of(task.threads()))
                .number("priority", task.priority(), 0)
                .number("networkDelay", task.networkDelay(), 0)
                .parts("entries", task.entries(), TaskSection::write)
                .node();
    }

    private static DocumentNode write(Task.Entry entry) {
        MappingWriter settings = entry.phases().size() == 1
                ? write(entry.phases().get(0))
                : new MappingWriter()
                        .put(
                                "phases",
                                DocumentNode.of(entry.phases().stream()
                                        .map(phase -> write(phase).node())
                                        .toList()));
        return settings.number("priority", entry.priority(), 0)
                .flag("asynchronous", entry.asynchronous())
                .node();
    }

    private static MappingWriter write(Task.Phase phase) {
        return new MappingWriter()
                .put("demand", DocumentNode.of(phase.demand()))
                .number("delay", phase.delay(), 0)
                .parts("calls", phase.calls(), count -> DocumentNode.of(count))
                .flag("geometricCalls", phase.geometricCalls())
                .number("variability", phase.variability(), 1);
    }
}
