package dev.headroom.benchmarks.pipeline;

import java.lang.management.ManagementFactory;

/** The heap that this process has in use after a full collection. */
final class LiveHeap {
    private LiveHeap() {}

    static long bytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
