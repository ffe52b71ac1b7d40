package dev.headroom.queueing.simulation;

import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A rendezvous: the caller waits for a thread and for the first phase, and the thread then goes on alone. The caller of an asynchronous entry waits for neither. */
record TaskCall(EventScheduler scheduler, Tally tally, Target target) implements RequestStep {
    /** An entry, as one workload's requests run it. */
    record Target(
            TimeSpentCounter.Recorder recorder,
            SimulatedPool threads,
            Deque<SimulationEvent> line,
            double networkDelay,
            boolean asynchronous,
            RequestStep firstPhase,
            @Nullable RequestStep laterPhases) {}

    /** The answered calls from one caller to one entry. */
    static final class Tally {
        private long count;
        private double serverSeconds;
        private double clientSeconds;

        /** The totals since the last reading. */
        SimulatedCounters.Calls read(String caller, String entry) {
            SimulatedCounters.Calls calls =
                    new SimulatedCounters.Calls(caller, entry, count, serverSeconds, clientSeconds);
            count = 0;
            serverSeconds = 0;
            clientSeconds = 0;
            return calls;
        }
    }

    private enum Progress {
        SENT,
        ACCEPTED,
        ANSWERED,
        REPLIED,
        FINISHED
    }

    @Override
    public @Nullable SimulationEvent begin(SimulationEvent then) {
        if (target.asynchronous()) {
            scheduler.after(scheduler.random.exponential(target.networkDelay()), new Rendezvous(new NoCaller()));
            return then;
        }
        Rendezvous rendezvous = new Rendezvous(then);
        if (target.networkDelay() == 0) {
            return rendezvous.happen();
        }
        scheduler.after(scheduler.random.exponential(target.networkDelay()), rendezvous);
        return null;
    }

    /** Takes the reply for which no caller waits. */
    private static final class NoCaller extends SimulationEvent {
        @Override
        @Nullable
        SimulationEvent happen() {
            return null;
        }
    }

    private final class Rendezvous extends SimulationEvent {
        private final SimulationEvent then;
        private final double sentAt = scheduler.now();
        private double acceptedAt;
        private Progress progress = Progress.SENT;

        Rendezvous(SimulationEvent then) {
            this.then = then;
        }

        @Override
        @Nullable
        SimulationEvent happen() {
            return switch (progress) {
                case SENT -> {
                    progress = Progress.ACCEPTED;
                    yield target.threads().acquire(target.line(), this);
                }
                case ACCEPTED -> {
                    progress = Progress.ANSWERED;
                    acceptedAt = scheduler.now();
                    target.recorder().reside(acceptedAt - sentAt);
                    yield target.firstPhase().begin(this);
                }
                case ANSWERED -> reply();
                case REPLIED -> {
                    progress = Progress.FINISHED;
                    yield Objects.requireNonNull(target.laterPhases()).begin(this);
                }
                case FINISHED -> {
                    release();
                    yield null;
                }
            };
        }

        private @Nullable SimulationEvent reply() {
            tally.count++;
            tally.serverSeconds += scheduler.now() - acceptedAt;
            tally.clientSeconds += target.asynchronous() ? 0 : scheduler.now() - sentAt;
            if (target.laterPhases() == null) {
                release();
                return then;
            }
            progress = Progress.REPLIED;
            // The caller and the thread may both want the same processor now; neither has a claim to be first.
            boolean callerFirst = scheduler.random.uniform() < 0.5;
            scheduler.after(0, callerFirst ? this : then);
            return callerFirst ? then : this;
        }

        private void release() {
            target.recorder().use(scheduler.now() - acceptedAt);
            target.threads().release(scheduler.now() - acceptedAt);
        }
    }
}
