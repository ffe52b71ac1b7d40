package dev.headroom.benchmarks.pipeline;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/**
 * The same remote write stream into Prometheus's own receiver and into Headroom, one after the other. Headroom selects
 * every sample, and its broker and its ingest stage share the machine with it. The first half of the stream warms each up,
 * and {@code -Dscrapes} sets its length.
 */
public final class RemoteWriteRace {
    private static final int SYSTEMS = 200;
    private static final int SYSTEMS_PER_REQUEST = 20;
    private static final int SENDERS = 5;
    private static final int SCRAPES = Integer.getInteger("scrapes", 2400);

    private RemoteWriteRace() {}

    public static void main(String[] arguments) throws Exception {
        SyntheticFleet fleet = new SyntheticFleet(SYSTEMS);
        long start = System.currentTimeMillis() - SCRAPES * SyntheticFleet.STEP_MILLIS;
        byte[][][] requests = new byte[SCRAPES][SYSTEMS / SYSTEMS_PER_REQUEST][];
        for (int scrape = 0; scrape < SCRAPES; scrape++) {
            for (int group = 0; group < requests[scrape].length; group++) {
                requests[scrape][group] = fleet.remoteWrite(
                        group * SYSTEMS_PER_REQUEST, SYSTEMS_PER_REQUEST, start + scrape * SyntheticFleet.STEP_MILLIS);
            }
        }
        double theirs;
        try (ServerProcess prometheus = ServerProcess.prometheus()) {
            theirs = race(prometheus, requests, () -> true).acknowledged();
        }
        try (ServerProcess headroom = ServerProcess.headroom(fleet.config(), "--stages", "ingest")) {
            Rates ours = race(headroom, requests, () -> headroom.metric("headroom_stage_lag_records") == 0);
            System.out.printf(
                    "Remote write, samples/s: Prometheus %,.0f; Headroom acknowledged %,.0f (ratio %.2f), and windowed too %,.0f (ratio %.2f).%n",
                    theirs,
                    ours.acknowledged(),
                    ours.acknowledged() / theirs,
                    ours.digested(),
                    ours.digested() / theirs);
            System.out.printf(
                    "Selected and acknowledged by Kafka: %,.0f of %,d.%n",
                    headroom.metric("headroom_selected_samples_total"), SCRAPES * SYSTEMS * SyntheticFleet.SERIES);
        }
    }

    private record Rates(double acknowledged, double digested) {}

    private static Rates race(ServerProcess receiver, byte[][][] requests, ServerProcess.Condition digested)
            throws IOException, InterruptedException, ExecutionException {
        double samples = SCRAPES / 2.0 * SYSTEMS * SyntheticFleet.SERIES;
        send(receiver, Arrays.copyOfRange(requests, 0, SCRAPES / 2));
        receiver.await(digested);
        long start = System.nanoTime();
        send(receiver, Arrays.copyOfRange(requests, SCRAPES / 2, SCRAPES));
        double acknowledged = 1e9 * samples / (System.nanoTime() - start);
        receiver.await(digested);
        return new Rates(acknowledged, 1e9 * samples / (System.nanoTime() - start));
    }

    /** Each sender keeps to its own series, so that every series arrives in order. */
    private static void send(ServerProcess receiver, byte[][][] requests)
            throws InterruptedException, ExecutionException {
        List<Callable<Boolean>> senders = IntStream.range(0, SENDERS)
                .<Callable<Boolean>>mapToObj(sender -> () -> {
                    for (byte[][] scrape : requests) {
                        for (int group = sender; group < scrape.length; group += SENDERS) {
                            receiver.write(scrape[group]);
                        }
                    }
                    return true;
                })
                .toList();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (Future<Boolean> sent : threads.invokeAll(senders)) {
                sent.get();
            }
        } finally {
            threads.shutdown();
        }
    }
}
