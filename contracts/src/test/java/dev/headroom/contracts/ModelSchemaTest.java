package dev.headroom.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.file.ModelDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ModelSchemaTest {
    private static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(ModelSchemaTest.class.getResourceAsStream("/schemas/model.schema.json"));
    private static final String UNUSUAL = """
            resources:
              cpu: {servers: 0.6, overhead: 0.2}
              row: {kind: lock, queueing: 0.5}
              link: {kind: path}
              other: {kind: path}
              disk: {attachment: {routes: [[link], [other]], transferShare: 0.5, transferShares: {web: 0.2}, retryDelay: 1ms, dynamic: true, cacheHitRatio: 0.1}}
            workloads:
              web: {arrivalRate: 1, weight: 2, calls: {get: 2}, demands: {disk: {serviceTime: 1, variance: 0, queueing: 0.5, awaited: 0.5}}}
            tasks:
              api:
                processor: cpu
                threads: infinite
                priority: 1
                networkDelay: 1ms
                entries:
                  get: {priority: 1, phases: [{demand: 1ms, calls: {read: 1}, geometricCalls: true}, {delay: 1ms, variability: 0}]}
              db: {processor: cpu, entries: {read: {demand: 2ms}}}
            """;

    private static List<?> faults(DocumentNode tree) {
        return SCHEMA.validate(Json.read(Json.write(tree), JsonNode.class));
    }

    @Test
    void examplesPassAsTheyAreWrittenByHandAndByTheWriter() throws IOException {
        List<Document> documents = new ArrayList<>(List.of(Document.parse("unusual", UNUSUAL)));
        try (Stream<Path> files = Files.list(Path.of("..", "examples", "models"))) {
            files.filter(file -> file.toString().endsWith(".yaml")).forEach(file -> documents.add(Document.read(file)));
        }
        assertThat(documents).hasSizeGreaterThan(10).allSatisfy(document -> {
            assertThat(faults(document.tree())).as(document.name()).isEmpty();
            assertThat(faults(ModelDocument.tree(ModelDocument.read(document))))
                    .as(document.name())
                    .isEmpty();
        });
    }

    @Test
    void aMistypedKeyFails() {
        for (String key : List.of(
                "servers", "weight", "awaited", "retryDelay", "networkDelay", "geometricCalls", "phases", "tasks")) {
            assertThat(faults(Document.parse("typo", UNUSUAL.replace(key + ":", key + "x:"))
                            .tree()))
                    .as(key)
                    .isNotEmpty();
        }
    }
}
