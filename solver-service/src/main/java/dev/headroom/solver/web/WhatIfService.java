package dev.headroom.solver.web;

import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Answers what-if requests within limits of size, time and number, so that they cannot starve the pipeline. */
final class WhatIfService {
    static final int MOST_BYTES = 64 << 10;

    private final Semaphore places;
    private final Duration patience;

    WhatIfService(int atOnce, Duration patience) {
        places = new Semaphore(atOnce);
        this.patience = patience;
    }

    static Document read(InputStream body) throws IOException {
        byte[] bytes = body.readNBytes(MOST_BYTES + 1);
        if (bytes.length > MOST_BYTES) {
            throw new RefusedRequest(413, "A what-if may have at most " + MOST_BYTES + " bytes.");
        }
        String text = new String(bytes, StandardCharsets.UTF_8);
        try {
            return Document.parse("request", text.isBlank() ? "{}" : text);
        } catch (BadInputException e) {
            throw new RefusedRequest(400, e.problems());
        }
    }

    /** Work that overruns keeps its place until it really stops. */
    <T> T answer(Supplier<T> work) throws InterruptedException {
        if (!places.tryAcquire()) {
            throw new RefusedRequest(503, "Too many what-ifs are being answered. Try again in a moment.");
        }
        FutureTask<T> task = new FutureTask<>(() -> {
            try {
                return work.get();
            } finally {
                places.release();
            }
        });
        Thread thread = new Thread(task, "what-if");
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new RefusedRequest(
                    422,
                    "This what-if takes more than " + RoundedNumbers.seconds(patience.toMillis() / 1000.0)
                            + ". Ask for less, or save the model and use \"headroom what-if\", which has no time limit.");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof BadInputException bad) {
                throw new RefusedRequest(400, bad.problems());
            }
            throw new IllegalStateException(e.getCause());
        } finally {
            thread.interrupt();
        }
    }
}
