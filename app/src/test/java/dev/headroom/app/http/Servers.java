package dev.headroom.app.http;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.intake.Intake;
import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.Outbox;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.Door;
import dev.headroom.solver.fleet.Fleet;
import dev.headroom.solver.web.Routes;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** Real servers on loopback, with no systems and a Kafka that is not there. */
final class Servers implements AutoCloseable {
    private final Outbox nobodyListens;

    Servers() throws IOException {
        nobodyListens = new Outbox(new Cluster("127.0.0.1:" + Child.freePort()));
    }

    Server start(Guard guard, Optional<String> overload, String... unready) throws IOException {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Door door = Door.of(Config.parse("config", ShopHistory.config("shop")));
        return new Server(
                new InetSocketAddress("127.0.0.1", 0),
                guard,
                () -> List.of(unready),
                new Routes(new Fleet(), meters),
                new WriteRoutes(new Intake(door, nobodyListens, Clock.systemUTC(), meters), () -> overload));
    }

    @Override
    public void close() {
        nobodyListens.close();
    }
}
