package dev.headroom.app.streams;

import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.errors.StreamsException;
import org.jspecify.annotations.Nullable;

/**
 * One system's way through a stage. Its steps run in order on the {@link WorkerPool}'s threads. Everything else happens on the
 * stream's thread, so a step's outputs and its entry in the journal share a transaction, however long it took.
 */
final class SystemExecutor<I, O> {
    private static final int INPUTS_PER_TURN = 500;

    /** A turn ends early once its outputs and snapshots hold this much. */
    private static final int BYTES_PER_TURN = 2 << 20;

    private static final long NOT_STORED = -1;

    /** What the executors of one task share. */
    record Task<I, O>(
            StageDefinition<I, O> definition,
            WorkerPool workers,
            InputBacklog backlog,
            Timer time,
            BiConsumer<StageInput, StepResult> finished) {}

    private record Waiting(StageInput input, long number) {}

    private final Task<I, O> task;
    private final StateJournal journal;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private @Nullable Future<List<StepResult>> turn;

    /** Null until it is resumed, and after a failure. While a turn runs, only that turn touches it. */
    private @Nullable ResumedStage<I, O> stage;

    SystemExecutor(Task<I, O> task, StateJournal journal) {
        this.task = task;
        this.journal = journal;
    }

    boolean isBehind() {
        return !waiting.isEmpty();
    }

    /** Takes a new input. If it is not answered within the time that the pool waits, it is left in the backlog. */
    void take(StageInput input) {
        Duration patience = task.workers().patience(isBehind());
        restore(input, NOT_STORED);
        advance(patience);
        if (isBehind()) {
            waiting.removeLast();
            waiting.addLast(new Waiting(input, task.backlog().add(input)));
        }
    }

    /** Takes an input that is in the backlog already. */
    void restore(StageInput input, long number) {
        waiting.addLast(new Waiting(input, number));
        task.workers().hold(input);
    }

    /** Records the turns that end within the time, and starts the next. */
    void advance(Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (isBehind()) {
            Future<List<StepResult>> running = turn == null ? startTurn() : turn;
            turn = running;
            List<StepResult> steps = await(running, deadline);
            if (steps.isEmpty()) {
                return;
            }
            turn = null;
            steps.forEach(this::finish);
        }
    }

    /** Lets go of all in memory, as the task moves away or rolls back. What was stored is taken up again from there. */
    void abandon() {
        if (turn != null) {
            turn.cancel(true);
        }
        waiting.forEach(left -> task.workers().release(left.input()));
        waiting.clear();
    }

    private Future<List<StepResult>> startTurn() {
        List<StageInput> inputs =
                waiting.stream().limit(INPUTS_PER_TURN).map(Waiting::input).toList();
        StateJournal.Contents stored;
        try {
            stored = stage == null ? journal.open() : StateJournal.Contents.EMPTY;
        } catch (StreamsException kafkaItself) {
            throw kafkaItself;
        } catch (RuntimeException unreadable) {
            return CompletableFuture.completedFuture(List.of(new StepResult.Failed(unreadable)));
        }
        return task.workers().start(() -> run(inputs, stored));
    }

    /** On a worker's thread. It stops at a failure, since only the stream's thread can read the journal again. */
    private List<StepResult> run(List<StageInput> inputs, StateJournal.Contents stored) {
        List<StepResult> steps = new ArrayList<>();
        long bytes = 0;
        for (int i = 0; i < inputs.size() && bytes < BYTES_PER_TURN; i++) {
            StageInput input = inputs.get(i);
            long start = System.nanoTime();
            try {
                if (stage == null) {
                    stage = new ResumedStage<>(task.definition(), input.system(), stored);
                }
                StepResult.Succeeded taken = stage.take(input.value());
                steps.add(taken);
                bytes += taken.bytes();
            } catch (RuntimeException | StackOverflowError e) {
                stage = null;
                steps.add(new StepResult.Failed(e));
                break;
            } finally {
                task.time().record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
            }
        }
        return steps;
    }

    /** Empty where the turn is still running. */
    private static List<StepResult> await(Future<List<StepResult>> turn, long deadline) {
        try {
            return turn.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            return List.of();
        } catch (ExecutionException e) {
            throw new StreamsException(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private void finish(StepResult step) {
        Waiting done = waiting.removeFirst();
        task.workers().release(done.input());
        if (done.number() != NOT_STORED) {
            task.backlog().remove(done.number());
        }
        if (step instanceof StepResult.Succeeded taken) {
            byte[] snapshot = taken.snapshot();
            if (snapshot == null) {
                journal.append(done.input().value());
            } else {
                journal.restart(snapshot);
            }
        }
        task.finished().accept(done.input(), step);
    }
}
