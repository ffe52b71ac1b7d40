package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.kafka.RestartingThread;
import dev.headroom.app.kafka.TopicFollower;
import dev.headroom.contracts.Topics;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * All four stages and the broker in one process, on fleets of several sizes (100 and 1,000 systems, or those given). Forty
 * minutes of history, or as many as {@code -Dminutes} says, give every system a baseline. Then samples come in real time, spread evenly over each 15 s, and the
 * cost, the lag and the delay from a window's closing sample to its committed projection are measured. Last, the process is
 * killed and started again, and the times are taken until it is ready, and until every system has a new projection.
 */
public final class FleetLoad {
    private static final int HISTORY_SCRAPES = 4 * Integer.getInteger("minutes", 40);
    private static final int SCRAPES_PER_WINDOW = 4;
    private static final int LIVE_SCRAPES = 12;
    private static final int SYSTEMS_PER_REQUEST = 10;

    private final SyntheticFleet fleet;
    private final ServerProcess headroom;
    private final Map<String, Long> lastSent = new ConcurrentHashMap<>();
    private final Set<String> renewed = ConcurrentHashMap.newKeySet();
    private final Queue<Double> delays = new ConcurrentLinkedQueue<>();

    private FleetLoad(SyntheticFleet fleet, ServerProcess headroom) {
        this.fleet = fleet;
        this.headroom = headroom;
    }

    public static void main(String[] arguments) throws Exception {
        System.out.println(
                "systems  cores  ms/window  projections  median delay  p99 delay  lag at end  live heap  ready again  all renewed");
        for (String size : arguments.length == 0 ? List.of("100", "1000") : List.of(arguments)) {
            SyntheticFleet fleet = new SyntheticFleet(Integer.parseInt(size));
            try (ServerProcess headroom = ServerProcess.headroom(fleet.config())) {
                new FleetLoad(fleet, headroom).run();
            }
        }
    }

    private void run() throws IOException, InterruptedException {
        // Event time runs behind the clock, so that it can go on without a gap however long the history took.
        long time = System.currentTimeMillis() - (HISTORY_SCRAPES + 160) * SyntheticFleet.STEP_MILLIS;
        for (int scrape = 0; scrape < HISTORY_SCRAPES; scrape++, time += SyntheticFleet.STEP_MILLIS) {
            scrape(time, 0);
        }
        awaitQuiet();
        try (RestartingThread reader = RestartingThread.start(
                "projections", TopicFollower.latestByKey(headroom.broker(), Topics.PROJECTIONS, this::arrived))) {
            double cpu = headroom.cpuSeconds();
            long start = System.nanoTime();
            for (int scrape = 0; scrape < LIVE_SCRAPES; scrape++, time += SyntheticFleet.STEP_MILLIS) {
                scrape(time, SyntheticFleet.STEP_MILLIS);
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            cpu = headroom.cpuSeconds() - cpu;
            double[] sorted =
                    delays.stream().mapToDouble(Double::doubleValue).sorted().toArray();
            System.out.printf(
                    "%7d  %5.2f  %9.1f  %11d  %10.2f s  %7.2f s  %10.0f  %6.0f MB",
                    fleet.systems(),
                    cpu / seconds,
                    1000 * cpu / (fleet.systems() * seconds / 60),
                    sorted.length,
                    sorted[sorted.length / 2],
                    sorted[sorted.length * 99 / 100],
                    headroom.metric("headroom_stage_lag_records"),
                    headroom.liveHeapMegabytes());
            awaitQuiet();
            restart(time);
        }
    }

    private void restart(long from) throws IOException, InterruptedException {
        renewed.clear();
        headroom.killAndStart();
        long start = System.nanoTime();
        headroom.awaitReady();
        double ready = (System.nanoTime() - start) / 1e9;
        for (int scrape = 0; scrape < SCRAPES_PER_WINDOW; scrape++) {
            scrape(from + scrape * SyntheticFleet.STEP_MILLIS, 0);
        }
        headroom.await(() -> renewed.size() == fleet.systems());
        System.out.printf("  %9.1f s  %9.1f s%n", ready, (System.nanoTime() - start) / 1e9);
    }

    private void scrape(long time, long spreadMillis) throws IOException, InterruptedException {
        long start = System.nanoTime();
        for (int first = 0; first < fleet.systems(); first += SYSTEMS_PER_REQUEST) {
            int count = Math.min(SYSTEMS_PER_REQUEST, fleet.systems() - first);
            byte[] request = fleet.remoteWrite(first, count, time);
            for (int system = first; system < first + count; system++) {
                lastSent.put("s" + system, System.nanoTime());
            }
            headroom.write(request);
            TimeUnit.NANOSECONDS.sleep(
                    start + spreadMillis * 1_000_000 * (first + count) / fleet.systems() - System.nanoTime());
        }
    }

    private void awaitQuiet() throws IOException, InterruptedException {
        double[] steps = {-1};
        headroom.await(() -> {
            Thread.sleep(3000);
            double before = steps[0];
            steps[0] = headroom.metric("headroom_stage_seconds_count");
            return steps[0] == before;
        });
    }

    /** A window is closed by the latest request for its system, as long as the delay is under 15 s. */
    private void arrived(ConsumerRecord<String, byte[]> projection, boolean fresh) {
        String system = projection.key();
        long sent = lastSent.getOrDefault(system, 0L);
        if (fresh) {
            renewed.add(system);
            delays.add((System.nanoTime() - sent) / 1e9);
        }
    }
}
