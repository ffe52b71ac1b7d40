package dev.headroom.queueing.simulation;

import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A rendezvous: the caller waits for a thread and for the first phase, and the thread then goes on alone. The caller of an asynchronous entry waits for neither. */
record Call(Agenda agenda, Tally tally, Target target) implements Stop {
    /** An entry, as one workload's requests run it. */
    record Target(
            Account.Pen pen,
            Gate threads,
            Deque<Event> line,
            double networkDelay,
            boolean asynchronous,
            Stop firstPhase,
            @Nullable Stop laterPhases) {}

    /** The answered calls from one caller to one entry. */
    static final class Tally {
        private long count;
        private double serverSeconds;
        private double clientSeconds;

        /** The totals since the last reading. */
        Interval.Calls read(String caller, String entry) {
            Interval.Calls calls = new Interval.Calls(caller, entry, count, serverSeconds, clientSeconds);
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
    public @Nullable Event begin(Event then) {
        if (target.asynchronous()) {
            agenda.after(agenda.chance.exponential(target.networkDelay()), new Rendezvous(new Nobody()));
            return then;
        }
        Rendezvous rendezvous = new Rendezvous(then);
        if (target.networkDelay() == 0) {
            return rendezvous.happen();
        }
        agenda.after(agenda.chance.exponential(target.networkDelay()), rendezvous);
        return null;
    }

    /** Takes the reply for which no caller waits. */
    private static final class Nobody extends Event {
        @Override
        @Nullable
        Event happen() {
            return null;
        }
    }

    private final class Rendezvous extends Event {
        private final Event then;
        private final double sentAt = agenda.now();
        private double acceptedAt;
        private Progress progress = Progress.SENT;

        Rendezvous(Event then) {
            this.then = then;
        }

        @Override
        @Nullable
        Event happen() {
            return switch (progress) {
                case SENT -> {
                    progress = Progress.ACCEPTED;
                    yield target.threads().acquire(target.line(), this);
                }
                case ACCEPTED -> {
                    progress = Progress.ANSWERED;
                    acceptedAt = agenda.now();
                    target.pen().reside(acceptedAt - sentAt);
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

        private @Nullable Event reply() {
            tally.count++;
            tally.serverSeconds += agenda.now() - acceptedAt;
            tally.clientSeconds += target.asynchronous() ? 0 : agenda.now() - sentAt;
            if (target.laterPhases() == null) {
                release();
                return then;
            }
            progress = Progress.REPLIED;
            // The caller and the thread may both want the same processor now; neither has a claim to be first.
            boolean callerFirst = agenda.chance.uniform() < 0.5;
            agenda.after(0, callerFirst ? this : then);
            return callerFirst ? then : this;
        }

        private void release() {
            target.pen().use(agenda.now() - acceptedAt);
            target.threads().release(agenda.now() - acceptedAt);
        }
    }
}
