package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.List;
import java.util.Map;

/**
 * A service whose threads stay busy while they wait for the services that they call (Woodside et al. 1995).
 *
 * @param processor the resource that runs it
 * @param threads may be infinite
 * @param priority larger wins, on a processor scheduled by priority
 * @param networkDelay seconds that each call to this task spends on the way there and back
 * @param entries by a name that is unique in the model
 */
public record Task(String processor, double threads, int priority, double networkDelay, Map<String, Entry> entries) {
    @Internal
    public Task {
        entries = Named.copy(entries);
    }

    public static Task on(String processor, double threads) {
        return new Task(processor, threads, 0, 0, Map.of());
    }

    /** Adds or replaces an entry. */
    public Task with(String name, Entry entry) {
        return new Task(processor, threads, priority, networkDelay, Named.with(entries, name, entry));
    }

    public Task withThreads(double value) {
        return new Task(processor, value, priority, networkDelay, entries);
    }

    public Task withPriority(int value) {
        return new Task(processor, threads, value, networkDelay, entries);
    }

    public Task withNetworkDelay(double seconds) {
        return new Task(processor, threads, priority, seconds, entries);
    }

    /**
     * One kind of request to a task. The caller waits for the first phase only.
     *
     * @param priority larger gets the next free thread first
     * @param asynchronous whether callers leave the request in the task's queue and go on, waiting for none of it
     */
    public record Entry(List<Phase> phases, int priority, boolean asynchronous) {
        @Internal
        public Entry {
            phases = List.copyOf(phases);
        }

        /** An entry whose callers wait for it. */
        @Internal
        public Entry(List<Phase> phases, int priority) {
            this(phases, priority, false);
        }

        public static Entry of(Phase... phases) {
            return new Entry(List.of(phases), 0, false);
        }

        public Entry withPriority(int value) {
            return new Entry(phases, value, asynchronous);
        }

        public Entry withAsynchronous(boolean value) {
            return new Entry(phases, priority, value);
        }

        @Internal
        public Entry withPhases(List<Phase> value) {
            return new Entry(value, priority, asynchronous);
        }
    }

    /**
     * A stretch of an entry's work. Its calls cut the demand into slices: one to begin with, and one after each call.
     *
     * @param demand seconds on the task's processor
     * @param delay seconds for which the thread is held without using anything
     * @param calls mean number of calls to each entry
     * @param geometricCalls whether chance decides after each slice what comes next, as in the paper's Markov phases;
     *     otherwise 2.3 calls are two, and a third in three requests of ten
     * @param variability squared coefficient of variation of a slice: 1 is exponential, 0 constant
     */
    public record Phase(
            double demand, double delay, Map<String, Double> calls, boolean geometricCalls, double variability) {
        @Internal
        public Phase {
            calls = Named.copy(calls);
        }

        public static Phase of(double demand, double delay, Map<String, Double> calls) {
            return new Phase(demand, delay, calls, false, 1);
        }

        public Phase withGeometricCalls(boolean value) {
            return new Phase(demand, delay, calls, value, variability);
        }

        public Phase withVariability(double value) {
            return new Phase(demand, delay, calls, geometricCalls, value);
        }

        /** Mean number of turns on the processor. */
        @Internal
        public double slices() {
            double slices = 1;
            for (double count : calls.values()) {
                slices += count;
            }
            return slices;
        }
    }
}
