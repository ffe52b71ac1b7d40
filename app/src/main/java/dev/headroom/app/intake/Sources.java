package dev.headroom.app.intake;

import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.Worker;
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
public record Sources(
        List<Scraper> targets,
        Duration scrapeInterval,
        List<TopicSource> topics,
        @Nullable PrometheusSource prometheus,
        Supplier<List<String>> discovered) {
    private static final int MAX_LINES = 30;
    private static final Duration HEARTBEAT = Duration.ofSeconds(5);

    public static final Duration USUAL_INTERVAL = Duration.ofSeconds(15);

    public static Sources reading(List<String> topics) {
        return new Sources(List.of(), USUAL_INTERVAL, TopicSource.named(topics), null, List::of);
    }

    public static Sources scraping(List<Scraper> targets, Duration interval) {
        return new Sources(targets, interval, List.of(), null, List::of);
    }

    public List<Worker> start(Intake intake, Cluster cluster, String instance) {
        List<Worker> workers = new ArrayList<>();
        for (Scraper target : targets) {
            workers.add(Worker.every(scrapeInterval, "scraping " + target, () -> target.scrape(intake, intake.now())));
        }
        for (TopicSource source : topics) {
            workers.add(Worker.start("reading " + source.topic(), () -> source.follow(intake, cluster, instance)));
        }
        if (prometheus != null) {
            workers.add(Worker.start("reading Prometheus", () -> prometheus.follow(intake, cluster, scrapeInterval)));
        }
        workers.add(Worker.every(HEARTBEAT, "heartbeat", intake::heartbeat));
        workers.add(Worker.start("checking selectors", () -> tellWhatLacks(intake)));
        return workers;
    }

    /** Says each thing once, and only after it has lacked on two looks, which gives every source a turn. */
    private void tellWhatLacks(Intake intake) throws InterruptedException {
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
