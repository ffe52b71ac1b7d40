package dev.headroom.app.replay;

import dev.headroom.app.kafka.ThreadFailure;
import dev.headroom.contracts.window.Window;
import dev.headroom.solver.fleet.FleetState;
import java.util.ArrayList;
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
    /** Windows go to a thread so many at a time, since waking it costs more than a window does. */
    private static final int WINDOWS_IN_A_TASK = 128;
    /** Beside one for each thread. They let the reader go on during a refit, and bound the memory that waiting windows take. */
    private static final int SPARE_TASKS = 16;

    private final FleetState fleet = new FleetState();
    private final Semaphore room;
    private final Map<String, Worker> bySystem = new HashMap<>();
    private final List<Worker> workers;

    private final class Worker {
        private final ExecutorService thread = Executors.newSingleThreadExecutor();
        private final OfflinePipeline pipeline = new OfflinePipeline(fleet);
        private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);
        private List<Window> gathered = new ArrayList<>();

        void take(Window window) {
            gathered.add(window);
            if (gathered.size() == WINDOWS_IN_A_TASK) {
                handOver();
            }
        }

        /** After a failure, later windows are passed over. */
        void handOver() {
            List<Window> windows = gathered;
            gathered = new ArrayList<>();
            room.acquireUninterruptibly();
            last = last.thenRunAsync(() -> windows.forEach(pipeline), thread)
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
        room = new Semaphore(threads + SPARE_TASKS);
        workers = Stream.generate(Worker::new).limit(threads).toList();
    }

    @Override
    public void accept(Window window) {
        Worker worker =
                bySystem.computeIfAbsent(window.system(), system -> workers.get(bySystem.size() % workers.size()));
        if (worker.last.isCompletedExceptionally()) {
            worker.await();
        }
        worker.take(window);
    }

    /** Waits for every window so far, and throws what any stage threw. */
    public FleetState finish() {
        workers.forEach(Worker::handOver);
        workers.forEach(worker -> worker.last = worker.last.thenRunAsync(worker.pipeline::fleet, worker.thread));
        workers.forEach(Worker::await);
        return fleet;
    }

    @Override
    public void close() {
        workers.forEach(worker -> worker.thread.shutdownNow());
    }
}
