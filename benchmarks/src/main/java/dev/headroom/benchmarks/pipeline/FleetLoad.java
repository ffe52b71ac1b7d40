package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.kafka.RestartingThread;
import dev.headroom.contracts.Topics;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * All four stages and the broker in one process, on fleets of several sizes (100 and 1,000 systems, or those given). Forty
 * minutes of history, or as many as {@code -Dminutes} says, give every system a baseline. With {@code -Ddays}, they follow the
 * {@linkplain AgedFleetState state of so many days}.
 *
 * <p>Then samples come in real time, spread evenly over each 15 s, and the cost, the lag and the delay from a window's closing sample to its
 * committed projection are measured. Every system's window closes in the same 15 s, and the lag is taken just before the next ones would.
 * An hour turns meanwhile, which is when forecasts fall due.
 * Last, the process is killed and started again, and the times are taken until it is ready, and until every system has a new projection.
 */
public final class FleetLoad {
    private static final int HISTORY_SCRAPES = 4 * Integer.getInteger("minutes", 40);
    private static final Duration AGE = Duration.ofDays(Integer.getInteger("days", 0));
    private static final Duration LEAST_DELAY = Duration.ofMinutes(40);
    private static final int SCRAPES_PER_WINDOW = 4;
    private static final long WINDOW_MILLIS = SCRAPES_PER_WINDOW * SyntheticFleet.STEP_MILLIS;
    private static final int LIVE_SCRAPES = 12;
    private static final int SYSTEMS_PER_REQUEST = 10;

    private final SyntheticFleet fleet;
    private final ServerProcess headroom;
    /** By system, when the samples were sent that closed the windows which have no projection yet. */
    private final Map<String, Queue<Long>> unanswered = new ConcurrentHashMap<>();

    private final Set<String> renewed = ConcurrentHashMap.newKeySet();
    private final Queue<Double> delays = new ConcurrentLinkedQueue<>();

    private volatile boolean reading;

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
        long turnOfHour =
                Instant.now().minus(LEAST_DELAY).truncatedTo(ChronoUnit.HOURS).toEpochMilli();
        long time = turnOfHour
                - WINDOW_MILLIS
                - HISTORY_SCRAPES * SyntheticFleet.STEP_MILLIS
                + SyntheticFleet.STEP_MILLIS / 2;
        if (!AGE.isZero()) {
            AgedFleetState.write(headroom.broker(), fleet.systems(), AGE, Instant.ofEpochMilli(time));
            headroom.killAndStart();
            headroom.awaitReady();
        }
        for (int scrape = 0; scrape < HISTORY_SCRAPES; scrape++, time += SyntheticFleet.STEP_MILLIS) {
            scrape(time, 0);
        }
        awaitQuiet();
        try (RestartingThread reader = RestartingThread.start("projections", this::readProjections)) {
            headroom.await(() -> reading);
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
        long served = headroom.series("headroom_silent").count();
        if (served != fleet.systems()) {
            throw new IllegalStateException("it is ready, but serves only " + served + " systems.");
        }
        for (int scrape = 0; scrape < SCRAPES_PER_WINDOW; scrape++) {
            scrape(from + scrape * SyntheticFleet.STEP_MILLIS, 0);
        }
        headroom.await(() -> renewed.size() == fleet.systems());
        System.out.printf("  %9.1f s  %9.1f s%n", ready, (System.nanoTime() - start) / 1e9);
    }

    private void scrape(long time, long spreadMillis) throws IOException, InterruptedException {
        boolean closing = spreadMillis > 0 && time % WINDOW_MILLIS < SyntheticFleet.STEP_MILLIS;
        long start = System.nanoTime();
        for (int first = 0; first < fleet.systems(); first += SYSTEMS_PER_REQUEST) {
            int count = Math.min(SYSTEMS_PER_REQUEST, fleet.systems() - first);
            byte[] request = fleet.remoteWrite(first, count, time);
            for (int system = first; closing && system < first + count; system++) {
                unanswered
                        .computeIfAbsent("s" + system, unused -> new ConcurrentLinkedQueue<>())
                        .add(System.nanoTime());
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

    private void readProjections() {
        try (KafkaConsumer<String, byte[]> consumer = headroom.broker().consumer(Map.of())) {
            List<TopicPartition> partitions = consumer.partitionsFor(Topics.PROJECTIONS).stream()
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.endOffsets(partitions).forEach(consumer::seek);
            reading = true;
            while (true) {
                consumer.poll(Duration.ofSeconds(1)).forEach(projection -> arrived(projection.key()));
            }
        }
    }

    private void arrived(String system) {
        renewed.add(system);
        Queue<Long> sent = unanswered.get(system);
        if (sent != null && !sent.isEmpty()) {
            delays.add((System.nanoTime() - sent.remove()) / 1e9);
        }
    }
}
