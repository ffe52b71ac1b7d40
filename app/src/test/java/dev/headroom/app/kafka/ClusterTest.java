package dev.headroom.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterTest {
    private static final String SETTINGS = """
            security.protocol=SASL_SSL
            sasl.jaas.config=org.example.Login required username="ops" password="${env:KAFKA_PASSWORD}";
            bootstrap.servers=ignored:1
            """;

    @TempDir
    Path folder;

    private KafkaCluster cluster(Map<String, String> environment) throws IOException {
        return new KafkaCluster("127.0.0.1:1")
                .withSettings(Files.writeString(folder.resolve("client.properties"), SETTINGS), environment);
    }

    @Test
    void settingsPassThroughWithSecretsFromTheEnvironment() throws IOException {
        Properties settings = cluster(Map.of("KAFKA_PASSWORD", "s3$ret")).settings(Map.of());
        assertThat(settings)
                .containsEntry("security.protocol", "SASL_SSL")
                .containsEntry("bootstrap.servers", "127.0.0.1:1");
        assertThat(settings.getProperty("sasl.jaas.config")).contains("password=\"s3$ret\"");
    }

    @Test
    void aSecretThatKafkaQuotesIsKeptOutOfTheLog() throws IOException {
        KafkaCluster cluster = cluster(Map.of("KAFKA_PASSWORD", "s3$ret"));
        assertThat(cluster.explain(
                        new RuntimeException(new IllegalArgumentException("Value not specified for key 's3$ret'"))))
                .isEqualTo("Value not specified for key '***'");
    }

    @Test
    void anUnsetVariableIsNamed() {
        assertThatThrownBy(() -> cluster(Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("KAFKA_PASSWORD");
    }
}
