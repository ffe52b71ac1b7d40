package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.replay.OfflinePipeline;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/** A month of one system's samples through all four stages' logic, with the live heap and the cost of each stretch. */
public final class MonthReplay {
    private static final int DAYS = 30;
    private static final int DAYS_PER_LINE = 5;

    private MonthReplay() {}

    public static void main(String[] arguments) {
        OfflinePipeline pipeline = new OfflinePipeline();
        SingleSystemReplay system = new SingleSystemReplay(SingleSystemReplay.USUAL_START, pipeline);
        System.out.println("day  live heap  ms/window");
        for (int day = DAYS_PER_LINE; day <= DAYS; day += DAYS_PER_LINE) {
            long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            system.advance(Duration.ofDays(DAYS_PER_LINE));
            double millis = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu) / 1e6;
            System.out.printf(
                    "%3d  %6.1f MB  %9.2f%n", day, LiveHeap.bytes() / 1048576.0, millis / (DAYS_PER_LINE * 1440));
        }
        pipeline.fleet()
                .systems()
                .forEach(view -> System.out.println(
                        view.headline() + " Alerts raised: " + view.alerts().size() + "."));
    }
}
