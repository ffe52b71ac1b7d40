package dev.headroom.app.cli;

import dev.headroom.contracts.config.LabelMatcher;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.source.PrometheusReader;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags with which {@code analyze} reads a Prometheus's history once. */
final class PrometheusFlags {
    private static final Duration USUAL_HISTORY = Duration.ofDays(14);
    private static final Duration LONGEST_HISTORY = Duration.ofDays(3650);

    /** More windows than this add little to a baseline, and the busy hour needs only a few in each hour. */
    private static final long MOST_WINDOWS = 1500;

    private static final List<Integer> ROUND_MINUTES = List.of(2, 5, 10, 15, 30);

    /** Failed queries in a row, after which the server is given up. With their pauses they take about a minute. */
    private static final int ATTEMPTS = 7;

    /** A namespace's requests may be counted outside it, by an ingress controller or a mesh. */
    private static final List<String> NAMESPACE_LABELS =
            List.of("namespace", "exported_namespace", "destination_workload_namespace");

    @Option(
            names = "--prometheus",
            paramLabel = "URL",
            description = "Read a Prometheus, or a server with its query API, and not files.")
    private @Nullable String url;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            converter = FlagConverters.Span.class,
            description = "How much of its history to read (default: 14d).")
    private @Nullable Duration since;

    @Option(
            names = "--resolution",
            paramLabel = "TIME",
            converter = FlagConverters.Span.class,
            description =
                    "Read one sample of each series for each stretch of this length; 0s reads every sample (default: 15m for 14d, and every sample for a day or less).")
    private @Nullable Duration resolution;

    @Option(names = "--namespace", paramLabel = "NAME", description = "Read only this Kubernetes namespace.")
    private @Nullable String namespace;

    @Option(
            names = "--selector",
            paramLabel = "MATCHERS",
            description = "Read only series with these labels, such as cluster=\"prod\".")
    private @Nullable String selector;

    @Mixin
    private final SourceAccessFlags access = new SourceAccessFlags();

    boolean given() {
        if (url == null && (since != null || resolution != null || namespace != null || selector != null)) {
            throw new BadInputException(
                    "--since, --resolution, --namespace and --selector say what to read of a Prometheus, so they need --prometheus.");
        }
        return url != null;
    }

    void read(List<Selector> selectors, SampleSink sink, ProgressBar progress)
            throws IOException, InterruptedException {
        Duration history = Objects.requireNonNullElse(since, USUAL_HISTORY);
        if (history.isZero() || history.isNegative() || history.compareTo(LONGEST_HISTORY) > 0) {
            throw new BadInputException("--since must be a duration above 0 and of at most 3650d, such as 14d.");
        }
        Instant now = Instant.now();
        PrometheusReader api = PrometheusReader.of(
                        Objects.requireNonNull(url), access.access(), selectors, now.minus(history), Duration.ZERO)
                .once(scopes())
                .every(resolution(history));
        while (!api.caughtUp()) {
            Duration pause = api.step(sink, now);
            if (api.failures() >= ATTEMPTS) {
                throw new IOException("The Prometheus failed " + ATTEMPTS
                        + " queries in a row, with its history read up to " + api.position() + ".");
            }
            progress.show(1 - (double) Duration.between(api.position(), now).toMillis() / history.toMillis());
            Thread.sleep(pause.toMillis());
        }
    }

    private Duration resolution(Duration history) {
        if (resolution != null
                && !resolution.isZero()
                && (resolution.toSeconds() < 1 || resolution.compareTo(history) > 0)) {
            throw new BadInputException("--resolution must be 0s, or from 1s to the length of --since.");
        }
        if (resolution != null || history.compareTo(Duration.ofDays(1)) <= 0) {
            return Objects.requireNonNullElse(resolution, Duration.ZERO);
        }
        return Duration.ofMinutes(ROUND_MINUTES.stream()
                .filter(minutes -> history.toMinutes() <= minutes * MOST_WINDOWS)
                .findFirst()
                .orElse(60));
    }

    /** Alternative lists of label matchers, each with a leading comma. */
    private List<String> scopes() {
        String common = selector == null ? "" : matchers(selector.strip());
        String wanted = namespace;
        return (wanted == null
                        ? Stream.of("")
                        : NAMESPACE_LABELS.stream().map(label -> "," + label + "=" + Selector.quote(wanted)))
                .map(scope -> scope + common)
                .toList();
    }

    private static String matchers(String text) {
        List<LabelMatcher> conditions;
        try {
            conditions = Selector.parse(text.startsWith("{") ? text : "{" + text + "}")
                    .conditions();
        } catch (BadInputException e) {
            throw new BadInputException("--selector is not a list of label matchers: " + e.getMessage() + ".");
        }
        if (conditions.stream().anyMatch(condition -> condition.label().equals(Selector.NAME))) {
            throw new BadInputException(
                    "--selector takes label matchers, such as cluster=\"prod\", and no metric's name.");
        }
        return conditions.stream().map(condition -> "," + condition).collect(Collectors.joining());
    }
}
