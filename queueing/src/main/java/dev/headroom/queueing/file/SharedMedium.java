package dev.headroom.queueing.file;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A medium on which senders collide, as a speedup below 1 (Lazowska et al. 1984, section 15.3). Each of n waiting
 * senders tries a slot with chance 1/n, and slots are lost until exactly one does.
 */
final class SharedMedium {
    /** From here on, the chance of a good slot is within 1% of its limit of 1/e. */
    private static final int SENDERS = 64;

    private SharedMedium() {}

    /** The share of time spent on packets with 1, 2 and so on senders waiting, given the seconds of each. */
    static List<Double> efficiency(double slot, double packet) {
        return IntStream.rangeClosed(1, SENDERS)
                .mapToObj(n -> {
                    double acquired = Math.pow(1 - 1.0 / n, n - 1);
                    return Math.max(1e-9, packet / (packet + slot * (1 - acquired) / acquired));
                })
                .toList();
    }
}
