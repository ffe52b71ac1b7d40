package dev.headroom.app.cli;

import dev.headroom.app.kafka.RestartingThread;
import dev.headroom.app.kafka.ThreadFailure;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Something that is read on a thread of its own, and that fails on the thread which asks for it. */
final class ReadAhead<T> implements Supplier<T> {
    private final FutureTask<T> reading;

    ReadAhead(String name, Supplier<T> reader) {
        reading = new FutureTask<>(reader::get);
        RestartingThread.daemons(name).newThread(reading).start();
    }

    @Override
    public T get() {
        try {
            return reading.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopping");
        } catch (ExecutionException e) {
            throw ThreadFailure.unwrapped(e);
        }
    }
}
