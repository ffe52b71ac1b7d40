package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The {@code workloads} of a model file. */
final class WorkloadSection {
    private static final int MOST_WORKLOADS = 2000;
    private static final int MOST_PAIRS = 500_000;

    private WorkloadSection() {}

    static Map<String, Workload> read(DocumentField section, Map<String, Resource> resources) {
        WorkSection work = new WorkSection(resources);
        Map<String, Workload> workloads = new LinkedHashMap<>();
        section.entries().forEach(field -> workloads.put(field.name(), workload(field, work)));
        section.entries().stream()
                .map(field -> field.get("window"))
                .filter(DocumentField::present)
                .skip(1)
                .forEach(window ->
                        window.problem("is a second window, and a model may have one. Use a pool for the others."));
        if (workloads.size() > MOST_WORKLOADS || (long) workloads.size() * resources.size() > MOST_PAIRS) {
            section.problem("has too many: a model may have " + MOST_WORKLOADS + ", and " + MOST_PAIRS
                    + " pairs of a workload and a resource. Merge the rare ones.");
        }
        if (workloads.isEmpty()) {
            section.problem("needs at least one workload.");
        }
        return workloads;
    }

    private static Workload workload(DocumentField field, WorkSection work) {
        field.settings(
                "arrivalRate",
                "users",
                "thinkTime",
                "priority",
                "weight",
                "demands",
                "holding",
                "calls",
                "steps",
                "case",
                "retries",
                "swapping",
                "paging",
                "profile",
                "goal",
                "window",
                "objective");
        StatedObjective.of(field);
        Workload workload = Workload.open(0)
                .withIntensity(intensity(field))
                .withWork(work.read(field).plus(new ExecutionGraph(field, work).work()))
                .withPriority(field.get("priority").integer(0))
                .withWeight(BoundedNumbers.positive(field.get("weight"), 1));
        for (DocumentField call : field.get("calls").entries()) {
            workload = workload.withCalls(call.name(), BoundedNumbers.nonNegative(call.required(), 1));
        }
        workload = EffectSection.read(field, workload, work);
        if (takesNoTime(workload)) {
            field.problem("has users but takes no time, so it has no throughput. Give it a demand or a thinkTime.");
        }
        return workload;
    }

    private static Intensity intensity(DocumentField field) {
        DocumentField rate = field.get("arrivalRate");
        DocumentField users = field.get("users");
        if (rate.present() == users.present()) {
            field.problem(rate.present() ? "has both arrivalRate and users. Keep one." : "needs arrivalRate or users.");
        } else if (rate.present() && field.get("thinkTime").present()) {
            field.get("thinkTime").problem("applies to users, not to an arrivalRate. Remove it.");
        }
        return users.present()
                ? new Intensity.Closed(
                        BoundedNumbers.nonNegative(users, 1), BoundedNumbers.seconds(field.get("thinkTime"), 0))
                : new Intensity.Open(BoundedNumbers.nonNegative(rate, 0));
    }

    private static boolean takesNoTime(Workload workload) {
        List<Double> times = new ArrayList<>(workload.calls().values());
        workload.work().forEach((resource, demand) -> times.add(demand.seconds() * demand.awaited()));
        return workload.intensity() instanceof Intensity.Closed closed
                && closed.thinkTime() < 1e-15
                && times.stream().allMatch(seconds -> seconds < 1e-15);
    }

    static DocumentNode write(Workload workload, List<StatedObjective> objectives) {
        MappingWriter settings = new MappingWriter();
        if (workload.intensity() instanceof Intensity.Closed closed) {
            settings.put("users", DocumentNode.of(closed.users())).number("thinkTime", closed.thinkTime(), 0);
        } else if (workload.intensity() instanceof Intensity.Open open) {
            settings.put("arrivalRate", DocumentNode.of(open.arrivalRate()));
        }
        settings.number("priority", workload.priority(), 0)
                .number("weight", workload.weight(), 1)
                .parts("demands", workload.work().demands(), WorkSection::write)
                .parts("holding", workload.work().holding(), WorkSection::writeHeld)
                .parts("calls", workload.calls(), count -> DocumentNode.of(count));
        workload.effects().forEach(effect -> EffectSection.write(effect, settings));
        Map<String, Double> bounds = new LinkedHashMap<>();
        objectives.forEach(objective -> bounds.put(objective.statistic(), objective.seconds()));
        return settings.parts("objective", bounds, seconds -> DocumentNode.of(seconds))
                .node();
    }
}
