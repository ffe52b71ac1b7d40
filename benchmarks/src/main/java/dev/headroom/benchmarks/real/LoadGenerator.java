package dev.headroom.benchmarks.real;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/** Drives a program with Poisson arrivals, or saturates it with clients that never rest. */
final class LoadGenerator implements AutoCloseable {
    private static final int SATURATING_CLIENTS = 32;
    private static final int MOST_IN_FLIGHT = 200;
    private static final int LEVELS = 8;
    private static final double LEVEL_SECONDS = 7.5;
    private static final double LIGHTEST = 0.08;
    private static final double HEAVIEST = 0.45;

    private final RequestClient.Factory factory;
    private final Deque<RequestClient> idle = new ConcurrentLinkedDeque<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Semaphore slots = new Semaphore(MOST_IN_FLIGHT);
    private final Random random = new Random(1);
    private final LongAdder answered = new LongAdder();
    private final DoubleAdder secondsWaited = new DoubleAdder();

    LoadGenerator(RequestClient.Factory factory) {
        this.factory = factory;
    }

    /** A minute of load, in levels from 8 to 45% of saturation and in no order. */
    void lightMinute(double saturation) {
        List<Double> levels = new ArrayList<>();
        for (int level = 0; level < LEVELS; level++) {
            levels.add(saturation * (LIGHTEST + (HEAVIEST - LIGHTEST) * level / (LEVELS - 1)));
        }
        Collections.shuffle(levels, random);
        levels.forEach(rate -> arrivals(rate, LEVEL_SECONDS));
        drain();
    }

    /** The mean response time that clients see at a rate. */
    double responseTime(double rate, double seconds) {
        answered.reset();
        secondsWaited.reset();
        arrivals(rate, seconds);
        drain();
        return secondsWaited.sum() / answered.sum();
    }

    /** Successful requests a second, counted after a second in which the queues fill. */
    double saturation(int seconds) throws InterruptedException {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(1 + seconds);
        for (int client = 0; client < SATURATING_CLIENTS; client++) {
            submit(() -> {
                while (System.nanoTime() < end) {
                    request(System.nanoTime());
                }
            });
        }
        TimeUnit.SECONDS.sleep(1);
        long start = System.nanoTime();
        answered.reset();
        TimeUnit.NANOSECONDS.sleep(end - start);
        double throughput = answered.sum() * 1e9 / (System.nanoTime() - start);
        drain();
        return throughput;
    }

    /** Makes one request, and says whether it succeeded. Its time counts from when it was due. */
    boolean request(long due) {
        try {
            RequestClient waiting = idle.pollFirst();
            RequestClient client = waiting == null ? factory.connect() : waiting;
            client.request();
            idle.addFirst(client);
            answered.increment();
            secondsWaited.add((System.nanoTime() - due) / 1e9);
            return true;
        } catch (IOException | SQLException failed) {
            return false;
        }
    }

    private void arrivals(double rate, double seconds) {
        long end = System.nanoTime() + (long) (seconds * 1e9);
        for (long next = System.nanoTime(); next < end; next += (long) (random.nextExponential() / rate * 1e9)) {
            long due = next;
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            submit(() -> request(due));
        }
    }

    private void submit(Runnable task) {
        slots.acquireUninterruptibly();
        threads.execute(() -> {
            try {
                task.run();
            } finally {
                slots.release();
            }
        });
    }

    private void drain() {
        slots.acquireUninterruptibly(MOST_IN_FLIGHT);
        slots.release(MOST_IN_FLIGHT);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
