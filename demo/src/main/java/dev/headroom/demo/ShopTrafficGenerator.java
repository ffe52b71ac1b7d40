package dev.headroom.demo;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/** Sends the shop Poisson traffic, in which each page's rate rises and falls on its own. */
public final class ShopTrafficGenerator implements AutoCloseable {
    private static final double[] PERIOD_SECONDS = {17, 11, 23};
    private static final double SWING = 0.45;
    private static final int MAX_WAITING = 200;
    private static final int CROWD = 32;

    private record Traffic(PageMix mix, double requestsPerSecond) {}

    private final URI shop;
    private final ExecutorService visits = Executors.newCachedThreadPool();
    private final Semaphore room = new Semaphore(MAX_WAITING);
    private final LongAdder served = new LongAdder();
    private volatile Traffic traffic = new Traffic(PageMix.EVERYDAY, 0);

    public ShopTrafficGenerator(Shop shop) {
        this.shop = shop.web();
        visits.execute(this::arrive);
    }

    /** From now on, sends this mix at this mean rate. */
    public void send(PageMix mix, double requestsPerSecond) {
        traffic = new Traffic(mix, requestsPerSecond);
    }

    /** Sends more than the shop can take, and returns the requests per second that it then completes. */
    public double saturate(PageMix mix, Duration length) throws InterruptedException {
        send(mix, 0);
        long start = System.nanoTime();
        long before = served.sum();
        List<Callable<Boolean>> crowd = new ArrayList<>();
        for (int seed = 0; seed < CROWD; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            crowd.add(() -> {
                while (System.nanoTime() - start < length.toNanos()) {
                    visit(pick(mix.shares(), random.nextDouble()));
                }
                return true;
            });
        }
        visits.invokeAll(crowd);
        return (served.sum() - before) * 1e9 / (System.nanoTime() - start);
    }

    /** Arrivals by thinning: candidates come at the peak rate, and each is kept with the chance that its moment has. */
    private void arrive() {
        SplittableRandom random = new SplittableRandom();
        long start = System.nanoTime();
        double seconds = 0;
        while (!Thread.currentThread().isInterrupted()) {
            Traffic now = traffic;
            double peak = Math.max(now.requestsPerSecond() * (1 + SWING), 10);
            seconds += random.nextExponential() / peak;
            LockSupport.parkNanos(start + (long) (seconds * 1e9) - System.nanoTime());
            double[] rates = now.mix().shares();
            for (int page = 0; page < rates.length; page++) {
                rates[page] *=
                        now.requestsPerSecond() * (1 + SWING * Math.sin(2 * Math.PI * seconds / PERIOD_SECONDS[page]));
            }
            int page = pick(rates, random.nextDouble(peak));
            if (page < rates.length && !visits.isShutdown() && room.tryAcquire()) {
                visits.execute(() -> {
                    visit(page);
                    room.release();
                });
            }
        }
    }

    /** The index whose stretch holds the point, or the length where the point lies beyond them all. */
    private static int pick(double[] stretches, double point) {
        int index = 0;
        for (double rest = point; index < stretches.length && rest >= stretches[index]; index++) {
            rest -= stretches[index];
        }
        return index;
    }

    private void visit(int page) {
        try (InputStream body = shop.resolve(PageMix.PAGES.get(page % PageMix.PAGES.size()))
                .toURL()
                .openStream()) {
            body.transferTo(OutputStream.nullOutputStream());
            served.increment();
        } catch (IOException e) {
            // A request that fails is one that was not served, and the count shows it.
        }
    }

    @Override
    public void close() {
        visits.shutdownNow();
    }
}
