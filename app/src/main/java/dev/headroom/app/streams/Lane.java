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
 * One system's way through a stage. Its steps run in order on the {@link Crew}'s threads. Everything else happens on the
 * stream's thread, so a step's outputs and its entry in the journal share a transaction, however long it took.
 */
final class Lane<I, O> {
    private static final int INPUTS_PER_TURN = 500;

    /** A turn ends early once its outputs and snapshots hold this much. */
    private static final int BYTES_PER_TURN = 2 << 20;

    private static final long NOT_STORED = -1;

    /** What the lanes of one task share. */
    record Task<I, O>(Link<I, O> link, Crew crew, Backlog backlog, Timer time, BiConsumer<Input, Step> finished) {}

    private record Waiting(Input input, long number) {}

    private final Task<I, O> task;
    private final Journal journal;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private @Nullable Future<List<Step>> turn;

    /** Null until it is resumed, and after a failure. While a turn runs, only that turn touches it. */
    private @Nullable ResumedStage<I, O> stage;

    Lane(Task<I, O> task, Journal journal) {
        this.task = task;
        this.journal = journal;
    }

    boolean isBehind() {
        return !waiting.isEmpty();
    }

    /** Takes a new input. If it is not answered within the crew's patience, it is left in the backlog. */
    void take(Input input) {
        Duration patience = task.crew().patience(isBehind());
        restore(input, NOT_STORED);
        advance(patience);
        if (isBehind()) {
            waiting.removeLast();
            waiting.addLast(new Waiting(input, task.backlog().add(input)));
        }
    }

    /** Takes an input that is in the backlog already. */
    void restore(Input input, long number) {
        waiting.addLast(new Waiting(input, number));
        task.crew().hold(input);
    }

    /** Records the turns that end within the time, and starts the next. */
    void advance(Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (isBehind()) {
            Future<List<Step>> running = turn == null ? startTurn() : turn;
            turn = running;
            List<Step> steps = await(running, deadline);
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
        waiting.forEach(left -> task.crew().release(left.input()));
        waiting.clear();
    }

    private Future<List<Step>> startTurn() {
        List<Input> inputs =
                waiting.stream().limit(INPUTS_PER_TURN).map(Waiting::input).toList();
        Journal.Contents stored;
        try {
            stored = stage == null ? journal.open() : Journal.Contents.EMPTY;
        } catch (StreamsException kafkaItself) {
            throw kafkaItself;
        } catch (RuntimeException unreadable) {
            return CompletableFuture.completedFuture(List.of(new Step.Failed(unreadable)));
        }
        return task.crew().start(() -> run(inputs, stored));
    }

    /** On the crew's thread. It stops at a failure, since only the stream's thread can read the journal again. */
    private List<Step> run(List<Input> inputs, Journal.Contents stored) {
        List<Step> steps = new ArrayList<>();
        long bytes = 0;
        for (int i = 0; i < inputs.size() && bytes < BYTES_PER_TURN; i++) {
            Input input = inputs.get(i);
            long start = System.nanoTime();
            try {
                if (stage == null) {
                    stage = new ResumedStage<>(task.link(), input.system(), stored);
                }
                Step.Taken taken = stage.take(input.value());
                steps.add(taken);
                bytes += taken.bytes();
            } catch (RuntimeException | StackOverflowError e) {
                stage = null;
                steps.add(new Step.Failed(e));
                break;
            } finally {
                task.time().record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
            }
        }
        return steps;
    }

    /** Empty where the turn is still running. */
    private static List<Step> await(Future<List<Step>> turn, long deadline) {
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

    private void finish(Step step) {
        Waiting done = waiting.removeFirst();
        task.crew().release(done.input());
        if (done.number() != NOT_STORED) {
            task.backlog().remove(done.number());
        }
        if (step instanceof Step.Taken taken) {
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
