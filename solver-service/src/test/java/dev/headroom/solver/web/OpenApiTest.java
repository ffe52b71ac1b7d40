package dev.headroom.solver.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.solver.Shop;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The answers against their description. The app's {@code ServerTest} holds it against the list of routes. */
class OpenApiTest {
    private static final Served SERVED = new Served().filled();
    private static final JsonNode API = Served.json(JsonSyntax.write(
            Document.parse("openapi", SERVED.get("/api/v1/openapi.yaml").body()).tree()));
    private static final String SYSTEM = "/api/v1/systems/{name}";
    private static final String QUESTION = """
            {"load": 3, "traffic": {"browse": 1.1}, "servers": {"pool": 30}, "lose": {"cpu": 1}, "faster": {"disk": 2},
             "shorter": {"pool": 0.5}, "balance": [["cpu", "disk"]], "set": {"resources.cpu.background": 0.1},
             "sweep": {"path": "load", "from": 0, "to": 1, "step": 0.25}, "sensitivity": true, "plan": true}""";

    @BeforeAll
    static void addASilentSystem() {
        SERVED.fleet.accept(new Shop("quiet").run(1, 1), Served.NOW.minusSeconds(3600));
    }

    @AfterAll
    static void stop() {
        SERVED.close();
    }

    @Test
    void everyAnswerToAGetIsAsDescribed() {
        API.get("paths").properties().stream()
                .filter(path -> path.getValue().has("get")
                        && !List.of("/healthz", "/readyz").contains(path.getKey()))
                .forEach(path -> Stream.of("shop", "fresh", "quiet", "nobody")
                        .forEach(name -> conforms(
                                path.getValue().get("get"),
                                SERVED.get(path.getKey().replace("{name}", name)))));
    }

    @Test
    void everyAnswerToAWhatIfIsAsDescribed() {
        JsonNode operation = API.get("paths").get(SYSTEM + "/what-if").get("post");
        validate(operation.at("/requestBody/content/application~1json/schema"), QUESTION);
        BiFunction<String, String, Integer> ask = (name, body) ->
                conforms(operation, SERVED.post(SYSTEM.replace("{name}", name) + "/what-if", body, "*/*"));
        assertThat(ask.apply("shop", QUESTION)).isEqualTo(200);
        assertThat(ask.apply("shop", "")).isEqualTo(200);
        assertThat(ask.apply("shop", "{\"load\": -1}")).isEqualTo(400);
        assertThat(ask.apply("shop", "{\"load\": ")).isEqualTo(400);
        assertThat(ask.apply("shop", "[".repeat(5000))).isEqualTo(400);
        assertThat(ask.apply("shop", "{\"set\": {\"workloads.browse.users\": 1e12}}"))
                .isEqualTo(400);
        assertThat(ask.apply("nobody", "{}")).isEqualTo(404);
        assertThat(ask.apply("fresh", "{}")).isEqualTo(409);
        assertThat(ask.apply("shop", " ".repeat(WhatIfService.MOST_BYTES + 1))).isEqualTo(413);
    }

    private static int conforms(JsonNode operation, HttpResponse<String> response) {
        JsonNode described = operation.get("responses").path(String.valueOf(response.statusCode()));
        described =
                described.has("$ref") ? API.at(described.get("$ref").asText().substring(1)) : described;
        JsonNode content = described
                .path("content")
                .path(response.headers()
                        .firstValue("Content-Type")
                        .orElseThrow()
                        .split(";")[0]);
        assertThat(content.isObject()).as("%s %s", response, response.body()).isTrue();
        if (content.has("schema")) {
            validate(content.get("schema"), response.body());
        }
        return response.statusCode();
    }

    /** Stricter than the description, which leaves room for later fields: no field may be undescribed. */
    private static void validate(JsonNode schema, String body) {
        ObjectNode root = schema.deepCopy();
        root.set("components", API.get("components").deepCopy());
        close(root);
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(root)
                        .validate(Served.json(body)))
                .isEmpty();
    }

    private static void close(JsonNode schema) {
        schema.forEach(OpenApiTest::close);
        if (schema.has("properties")) {
            ((ObjectNode) schema).put("additionalProperties", false);
        }
    }
}
