package dev.headroom.app.kafka;

import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that runs one job until it is closed, and starts the job again, after a pause, when it fails. */
public final class RestartingThread implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RestartingThread.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** Work that goes on until its thread is interrupted. */
    @FunctionalInterface
    public interface Job {
        void run() throws IOException, InterruptedException;
    }

    private final Thread thread;
    private final CountDownLatch closed = new CountDownLatch(1);

    private RestartingThread(String name, Job job) {
        thread = daemons(name).newThread(() -> keepRunning(name, job));
    }

    /** Makes named threads that do not keep the process alive. */
    public static ThreadFactory daemons(String name) {
        return work -> {
            Thread made = new Thread(work, name);
            made.setDaemon(true);
            return made;
        };
    }

    public static RestartingThread start(String name, Job job) {
        RestartingThread worker = new RestartingThread(name, job);
        worker.thread.start();
        return worker;
    }

    /** Runs a step at a fixed rate, the first time at once. */
    public static RestartingThread every(Duration interval, String name, Job step) {
        return start(name, () -> {
            long due = System.nanoTime();
            while (true) {
                step.run();
                due = Math.max(due + interval.toNanos(), System.nanoTime());
                TimeUnit.NANOSECONDS.sleep(due - System.nanoTime() + 1);
            }
        });
    }

    private void keepRunning(String name, Job job) {
        String lastTrouble = "";
        try {
            do {
                try {
                    job.run();
                    return;
                } catch (IOException | RuntimeException e) {
                    String trouble = e instanceof IOException || e instanceof BadInputException
                            ? String.valueOf(e.getMessage())
                            : e.toString();
                    if (closed.getCount() > 0 && !trouble.equals(lastTrouble)) {
                        LOG.warn("{}: {} Trying again.", name, trouble);
                        LOG.debug("The failure in full:", e);
                    }
                    lastTrouble = trouble;
                }
            } while (!closed.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        thread.interrupt();
        try {
            thread.join(PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
