package dev.headroom.queueing.model;

import java.util.List;
import java.util.Map;

/**
 * A service whose threads stay busy while they wait for the services that they call (Woodside et al. 1995).
 *
 * @param processor the resource that runs it
 * @param threads may be infinite
 * @param priority larger wins, on a processor scheduled by priority
 * @param entries by a name that is unique in the model
 */
public record Task(String processor, double threads, int priority, Map<String, Entry> entries) {
    public Task {
        entries = Named.copy(entries);
    }

    public static Task on(String processor, double threads) {
        return new Task(processor, threads, 0, Map.of());
    }

    public Task with(String name, Entry entry) {
        return new Task(processor, threads, priority, Named.with(entries, name, entry));
    }

    /** One kind of request to a task. The caller waits for the first phase only. */
    public record Entry(List<Phase> phases) {
        public Entry {
            phases = List.copyOf(phases);
        }

        public static Entry of(Phase... phases) {
            return new Entry(List.of(phases));
        }
    }

    /**
     * A stretch of an entry's work.
     *
     * @param demand seconds on the task's processor
     * @param delay seconds for which the thread is held without using anything
     * @param calls mean number of calls to each entry
     */
    public record Phase(double demand, double delay, Map<String, Double> calls) {
        public Phase {
            calls = Named.copy(calls);
        }

        public static Phase of(double demand, double delay, Map<String, Double> calls) {
            return new Phase(demand, delay, calls);
        }
    }
}
