package dev.headroom.app.intake;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.RestartingThread;
import dev.headroom.ingest.source.Scraper;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sources that an instance pulls from. Remote write and OTLP are pushed, and always open.
 *
 * @param discovered gives what discovery has recognised and assumed so far, for the log
 */
public record PulledSources(
        List<Scraper> targets,
        Duration scrapeInterval,
        List<TopicSource> topics,
        @Nullable PrometheusSource prometheus,
        Supplier<List<String>> discovered) {
    private static final int MAX_LINES = 30;
    private static final Duration HEARTBEAT = Duration.ofSeconds(5);

    public static final Duration USUAL_INTERVAL = Duration.ofSeconds(15);

    public static PulledSources reading(List<String> topics) {
        return new PulledSources(List.of(), USUAL_INTERVAL, TopicSource.named(topics, false), null, List::of);
    }

    public static PulledSources scraping(List<Scraper> targets, Duration interval) {
        return new PulledSources(targets, interval, List.of(), null, List::of);
    }

    public List<RestartingThread> start(SampleIntake intake, KafkaCluster cluster, String instance) {
        List<RestartingThread> workers = new ArrayList<>();
        for (Scraper target : targets) {
            workers.add(RestartingThread.every(
                    scrapeInterval, "scraping " + target, () -> target.scrape(intake, intake.now())));
        }
        for (TopicSource source : topics) {
            workers.add(RestartingThread.start(
                    "reading " + source.topic(), () -> source.follow(intake, cluster, instance)));
        }
        if (prometheus != null) {
            workers.add(RestartingThread.start(
                    "reading Prometheus", () -> prometheus.follow(intake, cluster, scrapeInterval)));
        }
        workers.add(RestartingThread.every(HEARTBEAT, "heartbeat", intake::heartbeat));
        workers.add(RestartingThread.start("checking selectors", () -> tellWhatLacks(intake)));
        return workers;
    }

    /** Says each thing once, and only after it has lacked on two looks, which gives every source a turn. */
    private void tellWhatLacks(SampleIntake intake) throws InterruptedException {
        Set<String> told = new HashSet<>();
        List<String> before = List.of();
        while (true) {
            Thread.sleep(Math.max(scrapeInterval.toMillis(), HEARTBEAT.toMillis()));
            List<String> now = Stream.concat(discovered.get().stream(), intake.lacking().stream())
                    .toList();
            now.stream()
                    .filter(before::contains)
                    .filter(told::add)
                    .limit(MAX_LINES)
                    .forEach(intake::note);
            before = now;
        }
    }
}
