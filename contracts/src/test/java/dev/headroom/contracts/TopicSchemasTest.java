package dev.headroom.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.model.Model;
import java.io.IOException;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The topics' JSON Schemas follow from the records. After a record has changed, {@code -Dschemas=write} renews them. */
class TopicSchemasTest {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Map<Class<?>, String> SCALARS = Map.of(
            String.class,
            "string",
            Instant.class,
            "string",
            boolean.class,
            "boolean",
            Boolean.class,
            "boolean",
            double.class,
            "number",
            Double.class,
            "number",
            int.class,
            "integer",
            Integer.class,
            "integer",
            long.class,
            "integer",
            Long.class,
            "integer");

    /** Programs may refer to a schema's definitions, so those keep the names that they were published under. */
    private static final Map<String, String> PUBLISHED_NAMES = Map.of(
            "BaselineStatus",
            "Trust",
            "ResponseTimeCurves",
            "Curves",
            "BaselineRevision",
            "Revision",
            "ProjectionScore",
            "Verification",
            "ScalingOutlook",
            "Scaling");

    private final ObjectNode definitions = NODES.objectNode();

    static Stream<Arguments> topics() {
        return Stream.of(
                Arguments.of(Topics.WINDOWS, Window.class),
                Arguments.of(Topics.BASELINES, Assessment.class),
                Arguments.of(Topics.PROJECTIONS, Projection.class),
                Arguments.of(Topics.ALERTS, Alert.class),
                Arguments.of(Topics.REJECTED, Rejection.class));
    }

    @ParameterizedTest
    @MethodSource("topics")
    void thePublishedSchemaDescribesTheRecord(String topic, Class<?> record) throws IOException {
        ObjectNode schema = NODES.objectNode()
                .put("$schema", "https://json-schema.org/draft/2020-12/schema")
                .put("title", "A record on " + topic);
        schema.setAll(object(record));
        if (!definitions.isEmpty()) {
            schema.set("$defs", definitions);
        }
        Path file = Path.of("src/main/resources/schemas", topic.replace("headroom.", "") + ".schema.json");
        if ("write".equals(System.getProperty("schemas"))) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, Json.pretty(schema) + "\n");
        }
        assertThat((Object) Json.read(Files.readAllBytes(file), JsonNode.class)).isEqualTo(schema);
    }

    /** Further properties are allowed, since later releases may add them. */
    private ObjectNode object(Class<?> record) {
        ObjectNode schema = NODES.objectNode().put("type", "object");
        ArrayNode required = schema.putArray("required");
        ObjectNode properties = schema.putObject("properties");
        for (RecordComponent component : record.getRecordComponents()) {
            properties.set(component.getName(), orNull(component.getAnnotatedType()));
            if (!component.getAnnotatedType().isAnnotationPresent(Nullable.class)
                    && !component.isAnnotationPresent(AddedLater.class)) {
                required.add(component.getName());
            }
        }
        return schema;
    }

    private ObjectNode orNull(AnnotatedType type) {
        ObjectNode schema = describe(type);
        if (!type.isAnnotationPresent(Nullable.class)) {
            return schema;
        }
        if (schema.has("type")) {
            return schema.set("type", NODES.arrayNode().add(schema.get("type")).add("null"));
        }
        return NODES.objectNode()
                .set(
                        "anyOf",
                        NODES.arrayNode().add(schema).add(NODES.objectNode().put("type", "null")));
    }

    private ObjectNode describe(AnnotatedType annotated) {
        ObjectNode schema = NODES.objectNode();
        if (annotated instanceof AnnotatedParameterizedType collection) {
            AnnotatedType[] parts = collection.getAnnotatedActualTypeArguments();
            boolean map = ((ParameterizedType) collection.getType()).getRawType() == Map.class;
            return schema.put("type", map ? "object" : "array")
                    .set(map ? "additionalProperties" : "items", orNull(parts[parts.length - 1]));
        }
        Class<?> type = (Class<?>) annotated.getType();
        if (type == Model.class) {
            return schema.put("type", "object").put("description", "A model, as in model.schema.json");
        }
        if (type.isEnum()) {
            return schema.set("enum", Json.read(Json.write(type.getEnumConstants()), JsonNode.class));
        }
        if (type.isRecord()) {
            String[] path =
                    type.getName().substring(type.getPackageName().length() + 1).split("[$]");
            path[0] = PUBLISHED_NAMES.getOrDefault(path[0], path[0]);
            String name = String.join(".", path);
            definitions.set(name, object(type));
            return schema.put("$ref", "#/$defs/" + name);
        }
        schema.put("type", Objects.requireNonNull(SCALARS.get(type), type.getName()));
        return type == Instant.class ? schema.put("format", "date-time") : schema;
    }
}
