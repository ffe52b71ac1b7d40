package dev.headroom.queueing.exchange;

import dev.headroom.queueing.layered.TaskGraph;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Writes a model as a layered queueing network. The format has no fixed but fractional number of calls, so those are
 * written as geometric, and no network delay, so that is added to each caller's think time.
 */
final class LqnxWriter {
    private final Model model;
    private final TaskGraph graph;
    private final TranslationProblems problems;
    private final Map<String, Intensity> intensityOfEntry = new HashMap<>();

    private LqnxWriter(Model model, TranslationProblems problems) {
        this.model = model;
        this.problems = problems;
        graph = new TaskGraph(model.tasks());
        model.workloads()
                .values()
                .forEach(workload ->
                        workload.calls().keySet().forEach(entry -> intensityOfEntry.put(entry, workload.intensity())));
    }

    static XmlElement write(Model given, TranslationProblems problems) {

        given.resources().forEach((name, resource) -> {
            problems.refuse(resource.background() > 0, "the background of " + name);
            problems.refuse(!resource.speedup().isEmpty(), "the speedup of " + name);
            problems.refuse(resource.attachment() != null, "the attachment of " + name);
            problems.refuse(resource.servers() % 1 > 0, "the fractional servers of " + name);
            problems.refuse(
                    resource.scheduling() == Resource.Scheduling.WEIGHTED, "the weighted scheduling of " + name);
        });
        LqnxWriter writer = new LqnxWriter(TaskOnlyModel.of(given), problems);
        XmlElement root = new XmlElement("lqn-model").set("name", "headroom");
        root.add("solver-params")
                .set("comment", "Written by Headroom")
                .set("conv_val", "1e-06")
                .set("it_limit", 100);
        writer.model.resources().forEach((name, resource) -> writer.processor(root, name, resource));
        return root;
    }

    private void processor(XmlElement root, String name, Resource resource) {
        Map<String, Task> tasks = new LinkedHashMap<>(model.tasks());
        tasks.values().removeIf(task -> !task.processor().equals(name));
        if (tasks.isEmpty()) {
            return;
        }
        XmlElement processor = root.add("processor").set("name", name);
        if (resource.kind() == Resource.Kind.DELAY) {
            processor.set("scheduling", "inf");
        } else if (resource.scheduling() == Resource.Scheduling.PROCESSOR_SHARING) {
            double shortest = tasks.values().stream()
                    .flatMap(task -> task.entries().values().stream())
                    .flatMap(entry -> entry.phases().stream())
                    .mapToDouble(phase -> phase.demand() / phase.slices())
                    .filter(seconds -> seconds > 0)
                    .min()
                    .orElse(1);
            processor.set("scheduling", "ps").set("quantum", shortest / 10).set("multiplicity", resource.servers());
        } else {
            processor
                    .set("scheduling", resource.scheduling() == Resource.Scheduling.FCFS ? "fcfs" : "pp")
                    .set("multiplicity", resource.servers());
        }
        double lowest = Math.min(
                0, tasks.values().stream().mapToInt(Task::priority).min().orElse(0));
        tasks.forEach((taskName, task) -> {
            XmlElement element = processor.add("task").set("name", taskName);
            if (task.priority() != lowest) {
                element.set("priority", task.priority() - lowest);
            }
            task(element, taskName, task);
        });
    }

    private void task(XmlElement element, String name, Task task) {
        String first = task.entries().keySet().iterator().next();
        if (intensityOfEntry.get(first) instanceof Intensity.Closed closed) {
            problems.refuse(
                    closed.users() % 1 > 0 || closed.users() == 0,
                    "the " + XmlElement.number(closed.users()) + " users of " + name);
            element.set("scheduling", "ref").set("multiplicity", closed.users()).set("think-time", closed.thinkTime());
            entry(
                    element,
                    first,
                    task.entries().values().stream()
                            .map(entry -> entry.phases().get(0))
                            .toList());
            return;
        }
        boolean ranked = task.entries().values().stream().anyMatch(entry -> entry.priority() != 0);
        if (Double.isInfinite(task.threads())) {
            element.set("scheduling", "inf");
        } else {
            problems.refuse(task.threads() % 1 > 0, "the fractional threads of " + name);
            element.set("scheduling", ranked ? "hol" : "fcfs").set("multiplicity", task.threads());
        }
        double lowest = Math.min(
                0,
                task.entries().values().stream()
                        .mapToInt(Task.Entry::priority)
                        .min()
                        .orElse(0));
        task.entries().forEach((entryName, entry) -> {
            XmlElement written = entry(element, entryName, entry.phases());
            if (ranked) {
                written.set("priority", entry.priority() - lowest);
            }
            if (intensityOfEntry.get(entryName) instanceof Intensity.Open open) {
                written.set("open-arrival-rate", open.arrivalRate());
            }
        });
    }

    private XmlElement entry(XmlElement task, String name, List<Task.Phase> phases) {
        problems.refuse(phases.size() > 3, "more than three phases, as in " + name);
        XmlElement entry = task.add("entry").set("name", name).set("type", "PH1PH2");
        XmlElement activities = entry.add("entry-phase-activities");
        for (int number = 1; number <= phases.size(); number++) {
            phase(
                    activities
                            .add("activity")
                            .set("name", name + "_ph" + number)
                            .set("phase", number),
                    phases.get(number - 1));
        }
        return entry;
    }

    private void phase(XmlElement activity, Task.Phase phase) {
        activity.set("host-demand-mean", phase.demand());
        if (phase.variability() != 1) {
            activity.set("host-demand-cvsq", phase.variability());
        }
        double delay = phase.delay();
        for (Map.Entry<String, Double> call : phase.calls().entrySet()) {
            Task callee = Objects.requireNonNull(model.tasks().get(graph.taskOf(call.getKey())));
            boolean sent =
                    Objects.requireNonNull(callee.entries().get(call.getKey())).asynchronous();
            activity.add(sent ? "asynch-call" : "synch-call")
                    .set("dest", call.getKey())
                    .set("calls-mean", call.getValue());
            delay += sent ? 0 : call.getValue() * callee.networkDelay();
        }
        if (delay > 0) {
            activity.set("think-time", delay);
        }
        if (!phase.geometricCalls() && phase.calls().values().stream().allMatch(count -> count % 1 == 0)) {
            activity.set("call-order", "DETERMINISTIC");
        }
    }
}
