package dev.headroom.app.cli;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import sun.misc.Signal;

/** Turns SIGTERM and Ctrl-C into an interrupt, so that a command stops by its ordinary way out and exits with 0. */
final class Shutdown {
    private Shutdown() {}

    /** Interrupts the calling thread at the first signal. A second one ends the process at once. */
    static void interruptOnSignal() {
        Thread command = Thread.currentThread();
        AtomicBoolean asked = new AtomicBoolean();
        for (String name : List.of("TERM", "INT")) {
            Signal.handle(new Signal(name), signal -> {
                if (asked.getAndSet(true)) {
                    Runtime.getRuntime().halt(1);
                }
                command.interrupt();
            });
        }
    }
}
