package dev.headroom.ingest.source;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.decode.DecodedBody;
import dev.headroom.queueing.document.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads a Prometheus, or a server with its query API: first its history, and then each new sample.
 *
 * <p>It asks for raw samples with range selectors. A range query would resample them, which hides restarts, repeats
 * values across gaps and moves cAdvisor's own timestamps. Each step reads one stretch of time, sized to stay within the
 * server's limits. Near the present it reads the last minutes again for samples that were stored late, and passes on
 * only the new ones.
 */
public final class PrometheusReader {
    private static final long FIRST_SPAN = Duration.ofMinutes(10).toMillis();
    private static final long MAX_SPAN = Duration.ofHours(6).toMillis();
    private static final long MIN_SPAN = 1000;
    private static final int MAX_STEPS = 96;
    private static final long OVERLAP = Duration.ofMinutes(2).toMillis();
    private static final Duration MAX_BACKOFF = Duration.ofMinutes(1);
    private static final int WANTED_SAMPLES = 150_000;
    private static final int GROUP = 50_000;

    /** Tells the series filter that history is being read, even while none has come. */
    private static final Series POSITION = Series.of("headroom_history_position", Map.of());

    private final PrometheusQueryClient client;
    private final List<Selector> selectors;

    private final long start;
    private final Duration interval;
    private final Map<Long, Long> newestBySeries = new HashMap<>();
    private List<String> queries;
    private List<String> scopes = List.of("");
    private boolean following = true;

    /** In milliseconds; 0 for every sample. */
    private long resolution;

    private boolean askingByName;
    private long position;
    private long span = FIRST_SPAN;
    private long ceiling = MAX_SPAN;
    private int failures;
    private int tenthsReported;
    private boolean answered;
    private boolean caughtUp;

    private PrometheusReader(PrometheusQueryClient client, List<Selector> selectors, Instant from, Duration interval) {
        this.client = client;
        this.selectors = selectors;
        this.queries = SelectorQueries.covering(selectors);
        this.start = from.toEpochMilli();
        this.position = start;
        this.interval = interval;
    }

    /**
     * @param from where the history starts, or the {@link #position} that an earlier run reached
     * @param interval how often to ask once it has caught up
     */
    public static PrometheusReader of(
            String url, SourceCredentials access, List<Selector> selectors, Instant from, Duration interval) {
        return new PrometheusReader(new PrometheusQueryClient(url, access), selectors, from, interval);
    }

    /**
     * Makes it a reader of the history alone, of only some series.
     *
     * @param alternatives lists of further label matchers, each empty or with a leading comma
     */
    public PrometheusReader once(List<String> alternatives) {
        scopes = List.copyOf(alternatives);
        following = false;
        return this;
    }

    /** Makes it ask for only the last sample of each series in each stretch of this length, which the server picks out. */
    public PrometheusReader every(Duration length) {
        resolution = length.toMillis();
        span = Math.max(span, resolution);
        ceiling = longestSpan();
        return this;
    }

    private long longestSpan() {
        return Math.max(MAX_SPAN, MAX_STEPS * resolution);
    }

    private String ranged(String selector, long millis) {
        return resolution == 0
                ? selector + "[" + millis + "ms]"
                : "last_over_time(" + selector + "[" + (resolution - 1) + "ms])[" + millis + "ms:" + resolution + "ms]";
    }

    /** The steps in a row that have failed. */
    public int failures() {
        return failures;
    }

    /** Whether a URL answers as a query API does. */
    public static boolean isAt(String url, SourceCredentials access) throws InterruptedException {
        try {
            return new PrometheusQueryClient(url, access)
                    .query("vector(1)", System.currentTimeMillis()).samples().stream()
                            .anyMatch(sample -> sample.series().name().equals("value"));
        } catch (PrometheusQueryClient.Failure e) {
            return false;
        }
    }

    /** Up to when the sink has been given everything. */
    public Instant position() {
        return Instant.ofEpochMilli(position);
    }

    /** Whether it has once reached the present. */
    public boolean caughtUp() {
        return caughtUp;
    }

    /**
     * Reads the next stretch, and returns how long to wait before the next step. Faults are noted and waited out, but a
     * server that refuses the very first query for good throws {@link BadInputException}.
     */
    public Duration step(SampleSink sink, Instant now) throws InterruptedException {
        if (!caughtUp) {
            sink.accept(List.of(new Sample(POSITION, position, 0)));
        }
        long to = Math.max(position, Math.min(now.toEpochMilli(), position + span));
        boolean atPresent = to >= now.toEpochMilli();
        long from = atPresent ? position - Math.min(OVERLAP, span) : position;
        List<DecodedBody> results = new ArrayList<>();
        try {
            for (String query : SelectorQueries.scoped(queries, scopes)) {
                results.add(client.query(ranged(query, to - from + 1), to));
            }
        } catch (PrometheusQueryClient.Failure failure) {
            return failed(failure, sink);
        }
        if (failures > 0) {
            sink.note(client + " answers again.");
        }
        failures = 0;
        answered = true;
        int count = deliver(results, from, to, sink);
        position = to;
        if (!atPresent) {
            span = Math.max(Math.max(MIN_SPAN, resolution), Math.min(ceiling, (long)
                    (span * Math.min(4, WANTED_SAMPLES / (count + 1.0)))));
        }
        report(sink, now, atPresent);
        return atPresent ? interval : Duration.ZERO;
    }

    /** Prometheus 2 includes the start of a range and Prometheus 3 does not, so the start is cut here. */
    private int deliver(List<DecodedBody> results, long from, long to, SampleSink sink) {
        List<Sample> fetched = results.stream()
                .flatMap(result -> result.samples().stream())
                .sorted(Comparator.comparingLong(Sample::millis))
                .toList();
        Map<Long, Long> newest = new HashMap<>(newestBySeries);
        List<Sample> fresh = new ArrayList<>();
        for (Sample sample : fetched) {
            if (sample.millis()
                    > Math.max(from, newest.getOrDefault(sample.series().id(), from))) {
                newest.put(sample.series().id(), sample.millis());
                fresh.add(sample);
            }
        }
        results.forEach(result -> result.rejections().forEach(sink::reject));
        for (int at = 0; at < fresh.size(); at += GROUP) {
            sink.accept(fresh.subList(at, Math.min(fresh.size(), at + GROUP)));
        }
        newestBySeries.putAll(newest);
        newestBySeries.values().removeIf(millis -> millis < to - OVERLAP);
        return fetched.size();
    }

    private Duration failed(PrometheusQueryClient.Failure failure, SampleSink sink) throws InterruptedException {
        if (failure.remedy() == PrometheusQueryClient.Failure.Remedy.ASK_BY_NAME && !askingByName) {
            try {
                queries = SelectorQueries.byName(selectors, client.metricNames());
                askingByName = true;
                return Duration.ZERO;
            } catch (PrometheusQueryClient.Failure unlisted) {
                sink.note(client + " did not list its metrics: " + unlisted.getMessage() + ".");
            }
        }
        if (failure.remedy() == PrometheusQueryClient.Failure.Remedy.ASK_FOR_LESS && span > MIN_SPAN) {
            span = Math.max(MIN_SPAN, span / 2);
            ceiling = span;
            return Duration.ZERO;
        }
        if (failure.remedy() == PrometheusQueryClient.Failure.Remedy.NONE && !answered) {
            throw new BadInputException("Cannot query " + client + ": " + failure.getMessage() + ".");
        }
        Duration backoff = Duration.ofSeconds(Math.min(MAX_BACKOFF.toSeconds(), 1L << Math.min(failures, 10)));
        if (failures++ == 0) {
            sink.warn("Cannot query " + client + ": " + failure.getMessage() + ". Trying again.");
        }
        ceiling = longestSpan();
        return backoff.compareTo(failure.retryAfter()) > 0 ? backoff : failure.retryAfter();
    }

    private void report(SampleSink sink, Instant now, boolean atPresent) {
        int tenths = (int) (10 * (position - start) / Math.max(1, now.toEpochMilli() - start));
        if (following && atPresent && !caughtUp) {
            sink.note("Read the history of " + client + "; following it now.");
        } else if (following && !caughtUp && tenths > tenthsReported && !newestBySeries.isEmpty()) {
            sink.note("Read " + 10 * tenths + "% of the history of " + client + ", up to " + position() + ".");
            tenthsReported = tenths;
        }
        caughtUp |= atPresent;
    }

    /**
     * Shows the sink, as samples without values, what else the server has, so that a selector of a config that matches
     * nothing can be told its nearest series. A server that will not say is no fault.
     */
    public void showNeighbours(SampleSink sink, Instant now) throws InterruptedException {
        Set<String> wanted = SelectorQueries.names(selectors);
        List<Series> series = new ArrayList<>();
        try {
            client.query("topk by (__name__, job) (2, " + SelectorQueries.query(wanted, "") + ")", now.toEpochMilli())
                    .samples()
                    .forEach(sample -> series.add(sample.series()));
            client.metricNames().stream()
                    .filter(name -> !wanted.contains(name))
                    .forEach(name -> series.add(Series.of(name, Map.of())));
        } catch (PrometheusQueryClient.Failure | BadInputException e) {
            sink.note(client + " did not list its metrics: " + e.getMessage() + ".");
        }
        sink.accept(series.stream()
                .map(one -> new Sample(one, position, Double.NaN))
                .toList());
    }
}
