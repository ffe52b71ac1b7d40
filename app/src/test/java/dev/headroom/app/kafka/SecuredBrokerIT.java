package dev.headroom.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.cli.Main;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.streams.StageName;
import dev.headroom.app.streams.StageRunner;
import dev.headroom.contracts.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A broker that asks for TLS and SCRAM, and grants only what the manual says that Headroom needs where an operator has made
 * its topics. Like MSK Serverless, it lets few of their settings be chosen.
 */
class SecuredBrokerIT {
    private static final String PASSWORD = "tango-7f3a9c";
    private static final String STORE_PASSWORD = "foxtrot-51be20";

    @TempDir
    static Path folder;

    private static EmbeddedBroker broker;
    private static String address;

    private static final Map<String, String> CHANGELOGS = StageRunner.changelogs(EnumSet.allOf(StageName.class));

    /** The settings that MSK Serverless lets a topic have, as far as Headroom sets them. */
    public static final class FewSettings implements CreateTopicPolicy {
        private static final Set<String> ALLOWED =
                Set.of("cleanup.policy", "max.message.bytes", "retention.bytes", "retention.ms");

        @Override
        public void validate(RequestMetadata topic) {
            if (topic.topic().startsWith("headroom")
                    && !ALLOWED.containsAll(topic.configs().keySet())) {
                throw new PolicyViolationException("Only " + ALLOWED + " can be set.");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @BeforeAll
    static void startBroker() throws Exception {
        address = "127.0.0.1:" + Child.freePort();
        Path keys = makeCertificate();
        broker = EmbeddedBroker.start(folder.resolve("broker"), 0, settings -> secure(settings, keys));
        try (Admin admin = new KafkaCluster(broker.address()).admin()) {
            admin.alterUserScramCredentials(Stream.of("headroom", "stranger")
                            .<UserScramCredentialAlteration>map(user -> new UserScramCredentialUpsertion(
                                    user, new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096), PASSWORD))
                            .toList())
                    .all()
                    .get();
            admin.createAcls(List.of(
                            grant(ResourceType.TOPIC, "headroom", AclOperation.READ),
                            grant(ResourceType.TOPIC, "headroom", AclOperation.WRITE),
                            grant(ResourceType.GROUP, "headroom-", AclOperation.READ),
                            grant(ResourceType.TRANSACTIONAL_ID, "headroom-", AclOperation.WRITE)))
                    .all()
                    .get();
        }
        TopicLayout.create(new KafkaCluster(broker.address()), 1, CHANGELOGS);
        Files.writeString(folder.resolve("headroom.yaml"), ShopHistory.config("shop"));
        Files.writeString(folder.resolve("kafka.properties"), """
                security.protocol=SASL_SSL
                sasl.mechanism=SCRAM-SHA-512
                sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required \\
                  username="${env:KAFKA_USER}" password="${env:KAFKA_PASSWORD}";
                ssl.truststore.location=%s
                ssl.truststore.password=%s
                """.formatted(keys, STORE_PASSWORD));
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void allStagesRunOverItAndNoSecretIsShownEvenInTheFullestLog() throws Exception {
        try (Child headroom = run("headroom", PASSWORD, "DEBUG")) {
            String base = headroom.awaitOutput("Dashboard and API: (http://[\\d.:]+)");
            String request = ShopHistory.otlpRequest(ShopHistory.scrapes("shop", 15).stream()
                    .flatMap(List::stream)
                    .toList());
            await().atMost(Child.PATIENCE)
                    .until(() -> Web.postJson(base + "/v1/metrics", request).statusCode() == 200);

            headroom.awaitOutput("shop can take");
            await().atMost(Child.PATIENCE).until(() -> Web.get(base + "/readyz").statusCode() == 200);

            assertThat(headroom.output() + Web.get(base + "/metrics").body())
                    .doesNotContain(PASSWORD, STORE_PASSWORD, "WARN");
        }
    }

    @Test
    void theManualNamesEveryTopicAndOnlyStateIsCompactedWhereCompactionCannotBeDelayed() throws Exception {
        try (Admin admin = new KafkaCluster(broker.address()).admin()) {
            ExistingTopics existing = ExistingTopics.in(admin);

            assertThat(Path.of("../docs/operations.md"))
                    .content()
                    .contains(existing.topics().keySet());
            assertThat(existing.topics()).hasSize(11);
            assertThat(existing.expiring(admin, existing.topics().keySet()))
                    .containsExactlyInAnyOrder(
                            Topics.SAMPLES,
                            Topics.WINDOWS,
                            Topics.BASELINES,
                            Topics.PROJECTIONS,
                            Topics.ALERTS,
                            Topics.REJECTED);
        }
    }

    @Test
    void aChangelogWithOtherPartitionsThanItsInputIsRefusedAtTheStart() throws Exception {
        KafkaCluster cluster = new KafkaCluster(broker.address());
        try (Admin admin = cluster.admin()) {
            admin.createTopics(List.of(new NewTopic("headroom-odd-changelog", 3, (short) 1)))
                    .all()
                    .get();
            await().until(() -> ExistingTopics.in(admin)
                    .partitions("headroom-odd-changelog")
                    .isPresent());

            assertThatThrownBy(() -> TopicLayout.create(cluster, 1, Map.of("headroom-odd-changelog", Topics.WINDOWS)))
                    .hasMessageContaining("has 3 partitions, and needs as many as headroom.windows, which has 1");
            admin.deleteTopics(List.of("headroom-odd-changelog")).all().get();
            await().until(() -> !admin.listTopics().names().get().contains("headroom-odd-changelog"));
        }
    }

    @Test
    void aWrongPasswordEndsTheRunWithTheReason() throws Exception {
        assertThat(failure("headroom", "wrong-3d81"))
                .contains("cannot use Kafka at " + address, "Authentication failed")
                .doesNotContain("wrong-3d81");
    }

    @Test
    void aUserWithoutRightsEndsTheRunWithTheReason() throws Exception {
        assertThat(failure("stranger", PASSWORD))
                .contains("cannot use Kafka at " + address, "may not see or create the topic headroom.samples");
    }

    private static String failure(String user, String password) throws Exception {
        try (Child headroom = run(user, password, "INFO")) {
            await().atMost(Child.PATIENCE).until(() -> !headroom.process().isAlive());
            assertThat(headroom.process().exitValue()).isEqualTo(1);
            return headroom.output();
        }
    }

    private static Child run(String user, String password, String logLevel) throws IOException {
        return Child.java(
                Map.of("KAFKA_USER", user, "KAFKA_PASSWORD", password, "HEADROOM_LOG_LEVEL", logLevel),
                Main.class,
                "run",
                "--config",
                folder.resolve("headroom.yaml"),
                "--kafka",
                address,
                "--kafka-config",
                folder.resolve("kafka.properties"),
                "--partitions",
                1,
                "--listen",
                0,
                "--data-dir",
                Files.createTempDirectory(folder, "data"));
    }

    private static Path makeCertificate() throws Exception {
        Path keys = folder.resolve("broker.p12");
        try (Child keytool = Child.start(new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-keystore",
                keys.toString(),
                "-storepass",
                STORE_PASSWORD))) {
            keytool.succeed();
        }
        return keys;
    }

    /** The plain listeners stay, for the broker itself and for this test's set-up. */
    private static void secure(Properties settings, Path keys) {
        settings.put("listeners", settings.get("listeners") + ",SASL_SSL://" + address);
        settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL");
        settings.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
        settings.put(
                "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config",
                "org.apache.kafka.common.security.scram.ScramLoginModule required;");
        settings.put("ssl.keystore.location", keys.toString());
        settings.put("ssl.keystore.password", STORE_PASSWORD);
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("create.topic.policy.class.name", FewSettings.class.getName());
        settings.put("super.users", "User:ANONYMOUS");
    }

    private static AclBinding grant(ResourceType type, String prefix, AclOperation operation) {
        return new AclBinding(
                new ResourcePattern(type, prefix, PatternType.PREFIXED),
                new AccessControlEntry("User:headroom", "*", operation, AclPermissionType.ALLOW));
    }
}
