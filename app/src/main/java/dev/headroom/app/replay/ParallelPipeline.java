package dev.headroom.app.replay;

import dev.headroom.app.kafka.ThreadFailure;
import dev.headroom.contracts.window.Window;
import dev.headroom.solver.fleet.FleetState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * An {@link OfflinePipeline} on each of several threads. A system stays with one thread, so its windows keep their order and its
 * answers do not depend on the number of threads. One thread gives it the windows.
 */
public final class ParallelPipeline implements Consumer<Window>, AutoCloseable {
    /** Lets the reader go on during a refit, and bounds the memory that waiting windows take. */
    private static final int MOST_WAITING = 2048;

    private final FleetState fleet = new FleetState();
    private final Semaphore room = new Semaphore(MOST_WAITING);
    private final Map<String, Worker> bySystem = new HashMap<>();
    private final List<Worker> workers;

    private final class Worker {
        private final ExecutorService thread = Executors.newSingleThreadExecutor();
        private final OfflinePipeline pipeline = new OfflinePipeline(fleet);
        private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);

        /** After a failure, later windows are passed over. */
        void take(Window window) {
            last = last.thenRunAsync(() -> pipeline.accept(window), thread)
                    .whenComplete((done, failure) -> room.release());
        }

        void await() {
            try {
                last.join();
            } catch (CompletionException wrapped) {
                throw ThreadFailure.unwrapped(wrapped);
            }
        }
    }

    public ParallelPipeline(int threads) {
        workers = Stream.generate(Worker::new).limit(threads).toList();
    }

    @Override
    public void accept(Window window) {
        Worker worker =
                bySystem.computeIfAbsent(window.system(), system -> workers.get(bySystem.size() % workers.size()));
        if (worker.last.isCompletedExceptionally()) {
            worker.await();
        }
        room.acquireUninterruptibly();
        worker.take(window);
    }

    /** Waits for every window so far, and throws what any stage threw. */
    public FleetState finish() {
        workers.forEach(worker -> worker.last = worker.last.thenRunAsync(worker.pipeline::fleet, worker.thread));
        workers.forEach(Worker::await);
        return fleet;
    }

    @Override
    public void close() {
        workers.forEach(worker -> worker.thread.shutdownNow());
    }
}
