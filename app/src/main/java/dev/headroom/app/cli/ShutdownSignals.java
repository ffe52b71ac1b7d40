package dev.headroom.app.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Turns SIGTERM and Ctrl-C into an interrupt, so that a command stops by its ordinary way out and exits with 0. */
final class ShutdownSignals {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @FunctionalInterface
    interface Command {
        int run() throws IOException, InterruptedException;
    }

    private ShutdownSignals() {}

    static int runUntilSignal(Command command, Runnable farewell) throws IOException {
        Thread running = Thread.currentThread();
        CountDownLatch ended = new CountDownLatch(1);
        AtomicBoolean signalled = new AtomicBoolean();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (ended.getCount() > 0) {
                signalled.set(true);
                running.interrupt();
                Runtime.getRuntime().halt(await(ended) ? 0 : 1);
            }
        }));
        try {
            return command.run();
        } catch (InterruptedException stopped) {
            return 0;
        } catch (IOException | RuntimeException e) {
            // Libraries wrap an interrupt in failures of their own.
            if (signalled.get()) {
                return 0;
            }
            throw e;
        } finally {
            if (signalled.get()) {
                farewell.run();
            }
            ended.countDown();
        }
    }

    private static boolean await(CountDownLatch ended) {
        try {
            return ended.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            return false;
        }
    }
}
