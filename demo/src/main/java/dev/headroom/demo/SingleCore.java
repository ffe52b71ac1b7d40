package dev.headroom.demo;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A tier's one CPU core: a single thread computes for all requests, as under a container's limit of one CPU. Work is
 * counted in CPU time, so the shop has the same capacity on a laptop as on a server. A lock would not do in its place,
 * since the core would idle while each next holder woke up.
 */
final class SingleCore {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final int HASHES_PER_LOOK_AT_THE_CLOCK = 50;

    private final ExecutorService thread = Executors.newSingleThreadExecutor();

    /** Hashes for about the given CPU time, and returns a byte of the result. */
    int compute(double meanMillis) throws InterruptedException, ExecutionException {
        long nanos = (long) (meanMillis * 1e6 * ThreadLocalRandom.current().nextDouble(0.5, 1.5));
        return thread.submit(() -> hash(nanos)).get();
    }

    private static int hash(long nanos) throws NoSuchAlgorithmException {
        long end = THREADS.getCurrentThreadCpuTime() + nanos;
        MessageDigest sha = MessageDigest.getInstance("SHA-256");
        byte[] hash = {};
        do {
            for (int i = 0; i < HASHES_PER_LOOK_AT_THE_CLOCK; i++) {
                hash = sha.digest(hash);
            }
        } while (THREADS.getCurrentThreadCpuTime() < end);
        return Byte.toUnsignedInt(hash[0]);
    }
}
