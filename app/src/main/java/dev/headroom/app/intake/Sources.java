package dev.headroom.app.intake;

import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.TopicReader;
import dev.headroom.app.kafka.Worker;
import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Limits;
import dev.headroom.ingest.Rejections;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.decode.Decoded;
import dev.headroom.ingest.decode.Decoder;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.ingest.source.Scraper;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The sources that an instance pulls from. Remote write and OTLP are pushed, and always open.
 *
 * @param discovered gives what discovery has recognised and assumed so far, for the log
 */
public record Sources(
        List<Scraper> targets,
        Duration scrapeInterval,
        List<String> topics,
        @Nullable PrometheusSource prometheus,
        Supplier<List<String>> discovered) {
    private static final int MAX_LINES = 30;
    private static final Duration HEARTBEAT = Duration.ofSeconds(5);

    public static final Duration USUAL_INTERVAL = Duration.ofSeconds(15);

    public static Sources reading(List<String> topics) {
        return new Sources(List.of(), USUAL_INTERVAL, topics, null, List::of);
    }

    public static Sources scraping(List<Scraper> targets, Duration interval) {
        return new Sources(targets, interval, List.of(), null, List::of);
    }

    public List<Worker> start(Intake intake, Cluster cluster, String instance) {
        List<Worker> workers = new ArrayList<>();
        for (Scraper target : targets) {
            workers.add(Worker.every(scrapeInterval, "scraping " + target, () -> target.scrape(intake, intake.now())));
        }
        for (String topic : topics) {
            workers.add(Worker.start(
                    "reading " + topic, new TopicReader(cluster, topic, instance, records -> take(records, intake))));
        }
        if (prometheus != null) {
            workers.add(Worker.start("reading Prometheus", () -> prometheus.follow(intake, cluster, scrapeInterval)));
        }
        workers.add(Worker.every(HEARTBEAT, "heartbeat", intake::heartbeat));
        workers.add(Worker.start("checking selectors", () -> tellWhatLacks(intake)));
        return workers;
    }

    private static void take(List<ConsumerRecord<String, byte[]>> records, Intake intake) {
        Decoder decoder = Decoders.record();
        List<Sample> samples = new ArrayList<>();
        List<Rejection> rejections = new ArrayList<>();
        for (ConsumerRecord<String, byte[]> record : records) {
            if (record.value() != null) {
                Decoded decoded =
                        decoder.decode(record.value(), record.topic(), Instant.ofEpochMilli(record.timestamp()));
                decoded.samples().forEach(samples::add);
                // The place is spelled out only when it is needed, since a topic may carry a record for every sample.
                for (Rejection rejection : decoded.rejections()) {
                    String place = record.topic() + "-" + record.partition() + "@" + record.offset();
                    rejections.add(Rejections.of(place, rejection.reason(), rejection.input()));
                }
            }
            if (samples.size() >= Limits.SAMPLES_PER_BODY / 10) {
                intake.accept(samples);
                samples = new ArrayList<>();
            }
        }
        intake.insist(intake.pack(samples, rejections));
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
