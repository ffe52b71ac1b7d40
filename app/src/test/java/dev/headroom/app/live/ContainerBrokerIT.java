package dev.headroom.app.live;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.headroom.app.kafka.KafkaCluster;
import org.junit.jupiter.api.AfterAll;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

class ContainerBrokerIT extends PipelineContract {
    private KafkaContainer broker;

    @Override
    InstanceSettings.Kafka kafka() {
        assumeTrue(DockerClientFactory.instance().isDockerAvailable(), "Docker is not available");
        broker = new KafkaContainer("apache/kafka:4.1.0");
        broker.start();
        return new InstanceSettings.Kafka(new KafkaCluster(broker.getBootstrapServers()), 0, 3, 1);
    }

    @AfterAll
    @Override
    void stop() {
        super.stop();
        if (broker != null) {
            broker.stop();
        }
    }
}
