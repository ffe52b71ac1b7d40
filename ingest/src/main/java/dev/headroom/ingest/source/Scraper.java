package dev.headroom.ingest.source;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.decode.DecodedBody;
import dev.headroom.ingest.decode.Decoder;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Scrapes one target, and labels its series with {@code job} and {@code instance} as Prometheus would. */
public final class Scraper {
    private static final Pattern NAMED = Pattern.compile("(?s)(?:([\\w.-]+)/)?([\\w.-]+)=(.+)");
    private static final String ACCEPT =
            "text/plain;version=0.0.4;q=0.9,application/openmetrics-text;version=1.0.0;q=0.8,*/*;q=0.1";

    private final HttpEndpoint endpoint;
    private final String path;
    private final Decoder decoder;
    private final Series up;
    private String lastProblem = "";

    private Scraper(HttpEndpoint endpoint, String system, String job) {
        this.endpoint = endpoint;
        this.path = endpoint.uri().getRawPath().isEmpty() ? "/metrics" : "";
        Map<String, String> labels = new TreeMap<>();
        labels.put("instance", endpoint.hostAndPort());
        labels.put("job", job.isEmpty() ? endpoint.hostAndPort() : job);
        if (!system.isEmpty()) {
            labels.put("system", system);
        }
        this.decoder = Decoders.exposition(endpoint.uri().getRawPath().endsWith("/federate") ? Map.of() : labels);
        this.up = Series.of("up", labels);
    }

    /**
     * @param target {@code URL}, {@code JOB=URL} or {@code SYSTEM/JOB=URL}. The job is the host and port unless it is
     *     named, the system becomes the label {@code system}, and a URL without a path gets {@code /metrics}.
     */
    public static Scraper of(String target, SourceCredentials access, Duration timeout) {
        Matcher named = NAMED.matcher(target);
        return named.matches()
                ? new Scraper(
                        new HttpEndpoint(named.group(3), access, timeout),
                        Objects.requireNonNullElse(named.group(1), ""),
                        named.group(2))
                : new Scraper(new HttpEndpoint(target, access, timeout), "", "");
    }

    /** Scrapes once, and says whether that worked. The sink gets a note whenever the target fails or recovers. */
    public synchronized boolean scrape(SampleSink sink, Instant now) throws InterruptedException {
        List<Sample> samples = new ArrayList<>();
        String problem = "";
        try {
            HttpEndpoint.Reply reply = endpoint.fetch(path, ACCEPT, null);
            if (reply.status() != 200) {
                throw new IOException(reply.problem());
            }
            DecodedBody decoded = decoder.decode(reply.body(), toString(), now);
            if (decoded.failure().isPresent()) {
                throw new IOException("its answer is not Prometheus metrics: "
                        + decoded.failure().get());
            }
            decoded.rejections().forEach(sink::reject);
            samples.addAll(decoded.samples());
        } catch (IOException | BadInputException e) {
            problem = String.valueOf(e.getMessage());
        }
        if (problem.isEmpty() && !lastProblem.isEmpty()) {
            sink.note(this + " answers again.");
        } else if (!problem.equals(lastProblem)) {
            sink.warn("Cannot scrape " + this + ": " + problem + ".");
        }
        lastProblem = problem;
        samples.add(new Sample(up, now.toEpochMilli(), problem.isEmpty() ? 1 : 0));
        sink.accept(samples);
        return problem.isEmpty();
    }

    /** The URL, without credentials. */
    @Override
    public String toString() {
        return endpoint + path;
    }
}
