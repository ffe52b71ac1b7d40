package dev.headroom.app.cli;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.ingest.history.HistoryReader;
import dev.headroom.ingest.source.PrometheusReader;
import dev.headroom.ingest.source.Scraper;
import dev.headroom.ingest.source.SourceCredentials;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "discover",
        description = "Print a headroom.yaml for what a Prometheus, a scrape target or a file holds.")
final class DiscoverCommand implements Callable<Integer> {
    private static final Pattern URL = Pattern.compile("(?is)([\\w./-]+=)?(https?://.*|[\\w.-]+:\\d+(/.*)?)");
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final Duration RECENT = Duration.ofMinutes(10);
    private static final int MAX_SHOWN = 5;

    @Parameters(
            arity = "1..*",
            paramLabel = "URL|FILE",
            description = "A Prometheus, a scrape target as [SYSTEM/][JOB=]URL, or a file.")
    private List<String> sources = new ArrayList<>();

    @Mixin
    private DiscoveryFlags discoveryFlags = new DiscoveryFlags();

    @Mixin
    private HistoryFlags historyFlags = new HistoryFlags();

    @Mixin
    private SourceAccessFlags accessFlags = new SourceAccessFlags();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        CommandSpec command = Objects.requireNonNull(spec);
        Discovery discovery = discoveryFlags.discovery();
        DiscoverySink learner =
                new DiscoverySink(discovery, command.commandLine().getErr());
        List<Path> files = new ArrayList<>();
        for (String source : sources) {
            if (!URL.matcher(source).matches() || Files.exists(Path.of(source))) {
                files.add(Path.of(source));
            } else if (!read(source, discovery, learner)) {
                throw new BadInputException("Nothing was discovered, because a source could not be read.");
            }
        }
        if (!files.isEmpty()) {
            new HistoryReader(files, historyFlags.options()).read(learner);
        }
        if (discovery.config().systems().isEmpty() && discovery.expectTraffic()) {
            learner.note("The only requests so far are of kinds that are left out, such as health checks.");
        }
        command.commandLine().getOut().print(discovery.toYaml());
        if (discovery.config().systems().isEmpty()) {
            learner.note(
                    "No request metrics were recognised. The config is an outline to fill in; its comments say what was found.");
        }
        return 0;
    }

    private boolean read(String url, Discovery discovery, SampleSink sink) throws InterruptedException {
        SourceCredentials access = accessFlags.access();
        Instant now = Instant.now();
        boolean target = url.matches("[\\w./-]+=.*|.*/(metrics|federate|actuator/prometheus)(\\?.*)?");
        if (target || !PrometheusReader.isAt(url, access)) {
            return Scraper.of(url, access, TIMEOUT).scrape(sink, now);
        }
        PrometheusReader api = PrometheusReader.of(url, access, discovery.selectors(), now.minus(RECENT), RECENT);
        for (Duration wait = Duration.ZERO; wait.isZero(); ) {
            wait = api.step(sink, now);
        }
        return api.caughtUp();
    }

    private static final class DiscoverySink implements SampleSink {
        private final Discovery discovery;
        private final PrintWriter err;
        private final Set<Long> seen = new HashSet<>();
        private int rejected;

        DiscoverySink(Discovery discovery, PrintWriter err) {
            this.discovery = discovery;
            this.err = err;
        }

        @Override
        public void accept(List<Sample> samples) {
            samples.stream()
                    .map(Sample::series)
                    .filter(series -> seen.add(series.id()))
                    .forEach(discovery::learn);
        }

        @Override
        public void reject(Rejection rejection) {
            if (rejected++ < MAX_SHOWN) {
                note(rejection.source() + ": passed over, because " + rejection.reason() + ".");
            }
        }

        @Override
        public void note(String message) {
            err.println(message);
        }
    }
}
