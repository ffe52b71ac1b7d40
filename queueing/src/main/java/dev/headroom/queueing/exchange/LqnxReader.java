package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Scheduling;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Workload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Translates a layered queueing network.
 *
 * <p>A reference task becomes a workload, and a task of the same name with one entry for each of its phases. Open
 * arrivals become a workload named after their entry. A processor that has a task's name gets "-processor" added. An entry that is
 * sent asynchronous calls and is also waited for gets a twin for them, with "-async" added.
 */
final class LqnxReader {
    private static final int MOST_PHASES = 3;

    /** The elements that may stand in each, apart from stored results. */
    private static final Map<String, Set<String>> CONTENTS = Map.of(
            "lqn-model", Set.of("run-control", "plot-control", "solver-params", "processor", "lqx"),
            "processor", Set.of("task"),
            "task", Set.of("entry", "service"),
            "entry", Set.of("entry-phase-activities"),
            "entry-phase-activities", Set.of("activity"),
            "activity", Set.of("synch-call", "asynch-call"));

    private static final Map<String, String> LACKED = Map.of(
            "task-activities", "activity graphs",
            "entry-activity-graph", "activity graphs",
            "group", "groups with fair-share scheduling",
            "fan-in", "replication with fan-in and fan-out",
            "fan-out", "replication with fan-in and fan-out",
            "parameters", "SPEX variables");

    private final TranslationProblems problems;
    private final Map<String, XmlElement> entryElements = new HashMap<>();
    private final Map<String, XmlElement> taskElements = new HashMap<>();
    private final Map<String, Resource> resources = new LinkedHashMap<>();
    private final Map<String, Workload> workloads = new LinkedHashMap<>();
    private final Map<String, Task> tasks = new LinkedHashMap<>();

    /** By entry: the one that takes its asynchronous calls. */
    private final Map<String, String> receivers = new HashMap<>();

    private LqnxReader(TranslationProblems problems) {
        this.problems = problems;
    }

    static Model read(XmlElement root, TranslationProblems problems) {
        if (!root.tag().equals("lqn-model")) {
            problems.report(root.line(), "expected an lqn-model, but found " + root.tag() + ".");
        }
        LqnxReader reader = new LqnxReader(problems);
        reader.refuseUnknown(root);
        root.all("processor", "task")
                .forEach(task -> problems.declare(reader.taskElements, problems.name(task, "name"), task, task));
        root.all("processor", "task", "entry")
                .forEach(entry -> problems.declare(reader.entryElements, problems.name(entry, "name"), entry, entry));
        reader.findReceivers(root);
        root.all("processor").forEach(reader::processor);
        return new Model(reader.resources, reader.workloads, reader.tasks);
    }

    private void findReceivers(XmlElement root) {
        List<XmlElement> activities = root.all("processor", "task", "entry", "entry-phase-activities", "activity");
        Set<String> awaited = callees(activities, "synch-call");
        for (String name : callees(activities, "asynch-call")) {
            XmlElement entry = entryElements.get(name);
            if (entry != null) {
                boolean both = awaited.contains(name) || entry.has("open-arrival-rate");
                receivers.put(
                        name, both ? TranslationProblems.unused(name + "-async", entryElements::containsKey) : name);
            }
        }
    }

    private static Set<String> callees(List<XmlElement> activities, String tag) {
        return activities.stream()
                .flatMap(activity -> activity.all(tag).stream())
                .map(call -> call.get("dest", ""))
                .collect(Collectors.toSet());
    }

    private void refuseUnknown(XmlElement element) {
        Set<String> allowed = CONTENTS.get(element.tag());
        if (allowed == null) {
            return;
        }
        if (problems.number(element, "replication", 1) != 1) {
            problems.lack(element.line(), "replication");
        }
        if (problems.number(element, "queue-length", 0) != 0) {
            problems.lack(element.line(), "a limit on a queue's length");
        }
        for (XmlElement child : element.children()) {
            if (allowed.contains(child.tag())) {
                refuseUnknown(child);
            } else if (!child.tag().startsWith("result-") && !child.tag().endsWith("-distribution")) {
                problems.lack(child.line(), LACKED.getOrDefault(child.tag(), child.tag()));
            }
        }
    }

    private void processor(XmlElement element) {
        String given = problems.name(element, "name");
        String name = taskElements.containsKey(given) ? given + "-processor" : given;
        String discipline = element.get("scheduling", "fcfs");
        boolean ranked = element.all("task").stream()
                        .map(task -> problems.number(task, "priority", 0))
                        .distinct()
                        .count()
                > 1;
        Scheduling scheduling = discipline.startsWith("ps") ? Scheduling.PROCESSOR_SHARING : Scheduling.FCFS;
        if (ranked && List.of("pp", "pri", "ps-pp").contains(discipline)) {
            scheduling = Scheduling.PRIORITY;
        } else if (ranked && discipline.endsWith("hol")) {
            problems.lack(element.line(), "head-of-line priority (hol) on a processor");
        } else if (!List.of("fcfs", "ps", "inf", "pp", "pri", "ps-pp", "hol", "ps-hol")
                .contains(discipline)) {
            problems.lack(element.line(), "the processor scheduling " + discipline);
        }
        double servers = multiplicity(element);
        Resource resource = Double.isInfinite(servers)
                ? Resource.of(Resource.Kind.DELAY)
                : Resource.of(Resource.Kind.QUEUE).withServers(servers).withScheduling(scheduling);
        problems.declare(resources, name, resource, element);
        double speed = problems.number(element, "speed-factor", 1);
        if (speed == 0) {
            problems.report(element.line(), "speed-factor must be above 0.");
        }
        element.all("task").forEach(task -> task(task, name, speed));
    }

    private double multiplicity(XmlElement element) {
        if (element.get("scheduling", "").equals("inf")
                || element.get("multiplicity", "").matches("(?i)@?inf(inity)?")) {
            return Double.POSITIVE_INFINITY;
        }
        return problems.number(element, "multiplicity", 1);
    }

    private void task(XmlElement element, String processor, double speed) {
        String name = element.get("name", "");
        String discipline = element.get("scheduling", "fcfs");
        Task task =
                Task.on(processor, multiplicity(element)).withPriority((int) problems.number(element, "priority", 0));
        if (discipline.equals("ref")) {
            referenceTask(element, task, speed);
            return;
        }
        if (!List.of("fcfs", "hol", "inf").contains(discipline)) {
            problems.lack(element.line(), "the task scheduling " + discipline);
        }
        for (XmlElement entry : element.all("entry")) {
            String entryName = entry.get("name", "");
            int priority = discipline.equals("hol") ? (int) problems.number(entry, "priority", 0) : 0;
            Task.Entry served = new Task.Entry(phases(entry, speed), priority, false);
            task = task.with(entryName, served);
            String receiver = receivers.get(entryName);
            if (receiver != null) {
                task = task.with(receiver, served.withAsynchronous(true));
            }
            if (entry.has("open-arrival-rate")) {
                Workload arrivals = Workload.open(problems.number(entry, "open-arrival-rate", 0))
                        .withCalls(entryName, 1);
                workloads.put(TranslationProblems.unused(entryName, this::isReferenceTask), arrivals);
            }
        }
        tasks.put(name, task);
    }

    private boolean isReferenceTask(String name) {
        XmlElement task = taskElements.get(name);
        return task != null && task.get("scheduling", "").equals("ref");
    }

    private void referenceTask(XmlElement element, Task given, double speed) {
        List<XmlElement> entries = element.all("entry");
        if (entries.size() != 1 || entries.get(0).has("open-arrival-rate") || Double.isInfinite(given.threads())) {
            problems.lack(
                    element.line(), "a reference task with other than one entry, open arrivals or endless copies");
            return;
        }
        Workload workload = Workload.closed(given.threads(), problems.number(element, "think-time", 0));
        Task task = given.withThreads(Double.POSITIVE_INFINITY);
        String name = entries.get(0).get("name", "");
        List<Task.Phase> phases = new ArrayList<>(phases(entries.get(0), speed));
        while (phases.size() > 1 && isEmpty(phases.get(0))) {
            phases.remove(0);
        }
        for (Task.Phase phase : phases) {
            String entry =
                    task.entries().isEmpty() ? name : TranslationProblems.unused(name, entryElements::containsKey);
            entryElements.put(entry, entries.get(0));
            task = task.with(entry, Task.Entry.of(phase));
            workload = workload.withCalls(entry, 1);
        }
        tasks.put(element.get("name", ""), task);
        workloads.put(element.get("name", ""), workload);
    }

    private List<Task.Phase> phases(XmlElement entry, double speed) {
        List<Task.Phase> phases = new ArrayList<>(Collections.nCopies(MOST_PHASES, Task.Phase.of(0, 0, Map.of())));
        for (XmlElement activity : entry.all("entry-phase-activities", "activity")) {
            double number = problems.number(activity, "phase", 1);
            if (number < 1 || number > MOST_PHASES) {
                problems.report(activity.line(), "an entry has phases 1 to 3, not " + XmlElement.number(number) + ".");
            } else {
                phases.set((int) number - 1, phase(activity, speed));
            }
        }
        while (phases.size() > 1 && isEmpty(phases.get(phases.size() - 1))) {
            phases.remove(phases.size() - 1);
        }
        return phases;
    }

    private static boolean isEmpty(Task.Phase phase) {
        return phase.demand() == 0 && phase.delay() == 0 && phase.calls().isEmpty();
    }

    private Task.Phase phase(XmlElement activity, double speed) {
        Map<String, Double> calls = new LinkedHashMap<>();
        for (XmlElement call : Stream.concat(activity.all("synch-call").stream(), activity.all("asynch-call").stream())
                .toList()) {
            String callee = problems.name(call, "dest");
            double count = problems.number(call.line(), "calls-mean", problems.name(call, "calls-mean"));
            if (!entryElements.containsKey(callee)) {
                problems.report(
                        call.line(),
                        callee + " is not an entry. "
                                + SpellingSuggestions.hint(callee, new TreeSet<>(entryElements.keySet())));
            } else if (count > 0) {
                calls.merge(
                        call.tag().equals("asynch-call") ? receivers.getOrDefault(callee, callee) : callee,
                        count,
                        Double::sum);
            }
        }

        double demand = problems.number(activity, "host-demand-mean", 0) / speed;
        return Task.Phase.of(demand, problems.number(activity, "think-time", 0), calls)
                .withGeometricCalls(!calls.isEmpty()
                        && activity.get("call-order", "STOCHASTIC").equals("STOCHASTIC"))
                .withVariability(problems.number(activity, "host-demand-cvsq", 1));
    }
}
