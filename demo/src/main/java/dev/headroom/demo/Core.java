package dev.headroom.demo;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A tier's one CPU core: requests compute one at a time, as under a container's limit of one CPU. Work is counted in
 * CPU time, so the shop has the same capacity on a laptop as on a server.
 */
final class Core {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final int HASHES_PER_LOOK_AT_THE_CLOCK = 50;

    private final Semaphore turn = new Semaphore(1, true);

    /** Hashes for about the given CPU time, and returns a digit of the result. */
    int compute(double meanMillis) throws InterruptedException, NoSuchAlgorithmException {
        MessageDigest sha = MessageDigest.getInstance("SHA-256");
        long nanos = (long) (meanMillis * 1e6 * ThreadLocalRandom.current().nextDouble(0.5, 1.5));
        byte[] hash = {};
        turn.acquire();
        try {
            long end = THREADS.getCurrentThreadCpuTime() + nanos;
            do {
                for (int i = 0; i < HASHES_PER_LOOK_AT_THE_CLOCK; i++) {
                    hash = sha.digest(hash);
                }
            } while (THREADS.getCurrentThreadCpuTime() < end);
        } finally {
            turn.release();
        }
        return Byte.toUnsignedInt(hash[0]);
    }
}
