package dev.headroom.app.http;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.intake.SampleIntake;
import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.web.ApiRoutes;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** Real servers on loopback, with no systems and a Kafka that is not there. */
final class Servers implements AutoCloseable {
    private final AcknowledgedProducer nobodyListens;

    Servers() throws IOException {
        nobodyListens = new AcknowledgedProducer(new KafkaCluster("127.0.0.1:" + Child.freePort()));
    }

    ApiServer start(AccessControl accessControl, Optional<String> overload, String... unready) throws IOException {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        SeriesFilter filter = SeriesFilter.of(Config.parse("config", ShopHistory.config("shop")));
        return new ApiServer(
                new InetSocketAddress("127.0.0.1", 0),
                accessControl,
                () -> List.of(unready),
                new ApiRoutes(new FleetState(), meters),
                new WriteRoutes(new SampleIntake(filter, nobodyListens, Clock.systemUTC(), meters), () -> overload));
    }

    @Override
    public void close() {
        nobodyListens.close();
    }
}
