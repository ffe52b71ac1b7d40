package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The {@code demands} and {@code holding} of the workloads in a model file. */
final class WorkSection {
    private final Map<String, Resource> resources;
    /** For each pool or lock, those that some workload takes while holding it. */
    private final Map<String, Set<String>> takenWithin = new HashMap<>();

    WorkSection(Map<String, Resource> resources) {
        this.resources = resources;
    }

    Work read(DocumentField workload) {
        Map<String, Demand> demands = new LinkedHashMap<>();
        for (DocumentField field : workload.get("demands").entries()) {
            demands.put(field.name(), demand(field));
        }
        Map<String, Work> holding = new LinkedHashMap<>();
        workload.get("holding").entries().forEach(field -> holding.put(field.name(), held(field)));
        return new Work(demands, holding);
    }

    /** Reports at a field if a name is not that of a pool or lock. */
    void requireHeld(DocumentField pool, String name) {
        if (!isHeld(name)) {
            List<String> names =
                    resources.keySet().stream().filter(this::isHeld).toList();
            pool.problem("is not a pool or lock. "
                    + (names.isEmpty()
                            ? "Declare it with kind: pool or lock."
                            : SpellingSuggestions.hint(name, names)));
        }
    }

    /** Reports at a field if a name is not that of a resource that serves demands. */
    void requireServed(DocumentField field, String name) {
        if (!resources.containsKey(name)) {
            field.problem("is not a resource. " + SpellingSuggestions.hint(name, resources.keySet()));
        } else if (isHeld(name)) {
            field.problem("is a pool or lock. Put it under holding, with the demands made while it is held.");
        }
    }

    /** Notes that one pool or lock is taken within another, and reports at a field if that can deadlock. */
    void nest(DocumentField field, String outer, String inner) {
        if (outer.equals(inner)) {
            field.problem("is taken while it is already held. For plain time, use a resource of kind delay.");
        } else if (leadsTo(inner, outer, new HashSet<>())) {
            field.problem("can deadlock: elsewhere " + outer + " is taken while " + inner
                    + " is held. Take them in one order.");
        } else {
            takenWithin.computeIfAbsent(outer, name -> new HashSet<>()).add(inner);
        }
    }

    private Work held(DocumentField pool) {
        requireHeld(pool, pool.name());
        Map<String, Demand> demands = new LinkedHashMap<>();
        Map<String, Work> holding = new LinkedHashMap<>();
        for (DocumentField field : pool.entries()) {
            if (field.name().equals("holding") && !resources.containsKey("holding")) {
                field.entries().forEach(inner -> holding.put(inner.name(), nested(pool.name(), inner)));
            } else if (isHeld(field.name())) {
                holding.put(field.name(), nested(pool.name(), field));
            } else {
                demands.put(field.name(), demand(field));
            }
        }
        return new Work(demands, holding);
    }

    private Work nested(String outer, DocumentField inner) {
        nest(inner, outer, inner.name());
        return outer.equals(inner.name()) ? Work.NONE : held(inner);
    }

    private boolean leadsTo(String from, String to, Set<String> seen) {
        return from.equals(to)
                || (seen.add(from)
                        && takenWithin.getOrDefault(from, Set.of()).stream().anyMatch(next -> leadsTo(next, to, seen)));
    }

    private boolean isHeld(String name) {
        Resource resource = resources.get(name);
        return resource != null && resource.isHeld();
    }

    private Demand demand(DocumentField field) {
        requireServed(field, field.name());
        if (!field.isMapping()) {
            return Demand.of(BoundedNumbers.seconds(field.required(), 1));
        }
        field.settings("visits", "serviceTime", "variance", "queueing", "awaited");
        Demand demand = Demand.of(
                        BoundedNumbers.nonNegative(field.get("visits"), 1),
                        BoundedNumbers.seconds(field.get("serviceTime").required(), 1))
                .withQueueing(BoundedNumbers.nonNegative(field.get("queueing"), 1))
                .withAwaited(BoundedNumbers.share(field.get("awaited"), 1));
        DocumentField variance = field.get("variance");
        return variance.present() ? demand.withVariance(BoundedNumbers.nonNegative(variance, 0)) : demand;
    }

    static DocumentNode writeHeld(Work work) {
        return new MappingWriter()
                .all(work.demands(), WorkSection::write)
                .all(work.holding(), WorkSection::writeHeld)
                .node();
    }

    static DocumentNode write(Demand demand) {
        if (demand.equals(Demand.of(demand.serviceTime()))) {
            return DocumentNode.of(demand.serviceTime());
        }
        MappingWriter settings = new MappingWriter()
                .number("visits", demand.visits(), 1)
                .put("serviceTime", DocumentNode.of(demand.serviceTime()));
        Double variance = demand.variance();
        if (variance != null) {
            settings.put("variance", DocumentNode.of(variance));
        }
        return settings.number("queueing", demand.queueing(), 1)
                .number("awaited", demand.awaited(), 1)
                .node();
    }
}
