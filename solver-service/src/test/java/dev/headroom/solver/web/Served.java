package dev.headroom.solver.web;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.solver.Shop;
import dev.headroom.solver.fleet.FleetState;
import io.javalin.Javalin;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The routes on a loopback port, under the server's content security policy. */
final class Served implements AutoCloseable {
    private static final HttpClient CLIENT = HttpClient.newHttpClient();
    private static final Projection GROWN = new Shop("shop").grow();

    static final Instant NOW = Instant.parse("2027-06-01T00:00:00Z");

    final FleetState fleet = new FleetState(Clock.fixed(NOW, ZoneOffset.UTC));
    final Javalin server = Javalin.create(config -> {
                config.routes.before(context -> context.header("Content-Security-Policy", "default-src 'self'"));
                config.routes.exception(RefusedRequest.class, RefusedRequest::send);
                new ApiRoutes(fleet, new PrometheusMeterRegistry(PrometheusConfig.DEFAULT)).register(config);
            })
            .start("127.0.0.1", 0);
    final String address = "http://127.0.0.1:" + server.port();

    /** A growing shop with an alert, a roomy system with a path, and one without a baseline. */
    Served filled() {
        fleet.accept(GROWN);
        fleet.accept(Alert.firing(
                new Alert.Identity(
                        Alert.Name.DEMAND_DRIFT, Map.of("system", "shop", "workload", Shop.SCRIPT, "resource", "cpu")),
                GROWN.at(),
                new Alert.Text(Shop.SCRIPT + " now asks more of cpu.", "It doubled.", "Roll back.")));
        Shop roomy = new Shop("eu/search \"1\"");
        roomy.truth = ModelFile.change(
                Shop.MODEL, List.of("resources.link={kind: path}", "workloads.browse.demands.link=0.001"));
        roomy.believed = roomy.truth;
        fleet.accept(roomy.run(0.5, 3));
        Shop fresh = new Shop("fresh");
        fresh.status = Assessment.Status.NONE;
        fleet.accept(fresh.run(1, 4));
        return this;
    }

    HttpResponse<String> get(String path) {
        return send(HttpRequest.newBuilder(URI.create(address + path)));
    }

    HttpResponse<String> post(String path, String body, String accept) {
        return send(HttpRequest.newBuilder(URI.create(address + path))
                .header("Accept", accept)
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    static JsonNode json(String text) {
        return Json.read(text.getBytes(StandardCharsets.UTF_8), JsonNode.class);
    }

    /** Skips the test where none of the names is on the path. */
    static Path program(String... names) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), names[0] + " is not installed");
        return found.orElseThrow();
    }

    @Override
    public void close() {
        server.stop();
    }
}
