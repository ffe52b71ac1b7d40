package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Task;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Which task calls which. */
public final class TaskGraph {
    private final Map<String, String> taskOfEntry = new LinkedHashMap<>();
    private final Map<String, Set<String>> callees = new LinkedHashMap<>();

    /** Calls to entries that no task has are left out. */
    public TaskGraph(Map<String, Task> tasks) {
        tasks.forEach((name, task) -> task.entries().keySet().forEach(entry -> taskOfEntry.putIfAbsent(entry, name)));
        tasks.forEach((name, task) -> callees.put(
                name,
                task.entries().values().stream()
                        .flatMap(entry -> entry.phases().stream())
                        .flatMap(phase -> phase.calls().keySet().stream())
                        .filter(taskOfEntry::containsKey)
                        .map(this::taskOf)
                        .collect(Collectors.toCollection(LinkedHashSet::new))));
    }

    public Set<String> entries() {
        return Collections.unmodifiableSet(taskOfEntry.keySet());
    }

    public String taskOf(String entry) {
        return Objects.requireNonNull(taskOfEntry.get(entry), entry);
    }

    /** Tasks that call each other in a ring, with the first again at the end; empty if there are none. */
    public List<String> cycle() {
        Set<String> cleared = new HashSet<>();
        List<String> chain = new ArrayList<>();
        for (String task : callees.keySet()) {
            if (closesRing(task, chain, cleared)) {
                return List.copyOf(chain.subList(chain.indexOf(chain.get(chain.size() - 1)), chain.size()));
            }
        }
        return List.of();
    }

    private boolean closesRing(String task, List<String> chain, Set<String> cleared) {
        if (cleared.contains(task)) {
            return false;
        }
        boolean again = chain.contains(task);
        chain.add(task);
        if (again) {
            return true;
        }
        for (String callee : callees.getOrDefault(task, Set.of())) {
            if (closesRing(callee, chain, cleared)) {
                return true;
            }
        }
        chain.remove(chain.size() - 1);
        cleared.add(task);
        return false;
    }
}
