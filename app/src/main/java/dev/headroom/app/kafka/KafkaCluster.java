package dev.headroom.app.kafka;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.TextDecoder;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A Kafka cluster and how to reach it. Not a record, since its settings hold secrets that must never be printed. */
public final class KafkaCluster {
    public static final int MAX_RECORD_BYTES = 8 << 20;

    /** Leaves a record room for its key and Kafka's own fields. */
    public static final int MAX_VALUE_BYTES = MAX_RECORD_BYTES - (64 << 10);
    /** How long a killed instance keeps its share of the work. */
    public static final int SESSION_MILLIS = 10_000;

    private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:(\\w+)}");

    private final String address;
    private final Map<String, String> passedThrough;

    public KafkaCluster(String address) {
        this(address, Map.of());
    }

    private KafkaCluster(String address, Map<String, String> passedThrough) {
        this.address = address;
        this.passedThrough = passedThrough;
    }

    /** Adds the client settings of a properties file, such as TLS and SASL. A value may hold <code>${env:NAME}</code>. */
    public KafkaCluster withSettings(Path file, Map<String, String> environment) throws IOException {
        Properties written = new Properties();
        written.load(new StringReader(TextDecoder.read(file, 1 << 20)));
        Map<String, String> settings = new HashMap<>();
        for (String name : written.stringPropertyNames()) {
            settings.put(name, VARIABLE.matcher(written.getProperty(name)).replaceAll(variable -> {
                String value = environment.get(variable.group(1));
                if (value == null) {
                    throw new BadInputException(file + ": " + name + " needs the environment variable "
                            + variable.group(1) + ", which is not set.");
                }
                return Matcher.quoteReplacement(value);
            }));
        }
        return new KafkaCluster(address, settings);
    }

    public String address() {
        return address;
    }

    /** Everything that a client is given: the user's settings, and then those that Headroom depends on. */
    public Properties settings(Map<String, ?> own) {
        Properties settings = new Properties();
        settings.put("enable.metrics.push", "false");
        settings.put("metric.reporters", "");
        settings.putAll(passedThrough);
        settings.put("bootstrap.servers", address);
        settings.putAll(own);
        return settings;
    }

    public Admin admin() {
        return Admin.create(settings(Map.of("default.api.timeout.ms", 30_000, "request.timeout.ms", 10_000)));
    }

    /** A producer that gives up soon enough for a sender to be told to try again. */
    KafkaProducer<String, byte[]> producer() {
        Map<String, Object> own = Map.of(
                "acks",
                "all",
                "compression.type",
                "lz4",
                "linger.ms",
                1,
                "batch.size",
                128 << 10,
                "max.request.size",
                MAX_RECORD_BYTES,
                "max.block.ms",
                5_000,
                "request.timeout.ms",
                10_000,
                "delivery.timeout.ms",
                20_000);
        return new KafkaProducer<>(settings(own), new StringSerializer(), new ByteArraySerializer());
    }

    /** A consumer of committed records that starts at the beginning and commits nothing by itself. */
    public KafkaConsumer<String, byte[]> consumer(Map<String, ?> more) {
        Properties settings = settings(Map.of(
                "isolation.level",
                "read_committed",
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                "fetch.max.bytes",
                MAX_RECORD_BYTES));
        settings.remove("group.id");
        settings.putAll(more);
        return new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    }

    /** A failure's cause in one line, without any of the secrets that Kafka's own messages may quote. */
    public String explain(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String message =
                Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        for (Map.Entry<String, String> setting : passedThrough.entrySet()) {
            if (setting.getKey().matches(".*(password|secret|jaas|\\.key).*")) {
                for (String word : setting.getValue().split("[\\s\"'=;]+")) {
                    message = word.isEmpty()
                            ? message
                            : message.replaceAll("(?<!\\w)" + Pattern.quote(word) + "(?!\\w)", "***");
                }
            }
        }
        return message;
    }
}
