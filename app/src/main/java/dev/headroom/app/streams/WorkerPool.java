package dev.headroom.app.streams;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The threads that do one stage's steps in this instance, and how much is waiting for them. Thread-safe. */
final class WorkerPool {
    /** Far above a usual step, and far below the second in which a projection is due. */
    private static final Duration PATIENCE = Duration.ofMillis(100);

    /** Slows reading down, and yet lets a transaction end in time. */
    private static final Duration PATIENCE_WHEN_CROWDED = Duration.ofSeconds(1);

    private static final int MAX_RUNNING = 8;
    private static final long MAX_WAITING_BYTES = 32 << 20;

    private final Executor threads;
    private final AtomicInteger running = new AtomicInteger();
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicLong waitingBytes = new AtomicLong();

    WorkerPool(Executor threads) {
        this.threads = threads;
    }

    <T> Future<T> start(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        running.incrementAndGet();
        threads.execute(() -> {
            task.run();
            running.decrementAndGet();
        });
        return task;
    }

    /** How long the stream's thread waits for a system before it goes on to the next record. */
    Duration patience(boolean alreadyBehind) {
        if (running.get() > MAX_RUNNING || waitingBytes.get() > MAX_WAITING_BYTES) {
            return PATIENCE_WHEN_CROWDED;
        }
        return alreadyBehind ? Duration.ZERO : PATIENCE;
    }

    void hold(StageInput input) {
        waiting.incrementAndGet();
        waitingBytes.addAndGet(input.value().length);
    }

    void release(StageInput input) {
        waiting.decrementAndGet();
        waitingBytes.addAndGet(-input.value().length);
    }

    /** Inputs that have been read from the topic and not yet answered. */
    int waiting() {
        return waiting.get();
    }
}
