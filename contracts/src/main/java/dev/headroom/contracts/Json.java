package dev.headroom.contracts;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.EnumNamingStrategies;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.file.ModelDocument;
import dev.headroom.queueing.model.Model;
import java.io.IOException;
import java.util.Set;
import java.util.function.Function;

/**
 * Records to and from JSON. Instants are RFC 3339, enums are lower case with hyphens, maps keep their order, and
 * fields that a later release added are passed over.
 */
public final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .addModule(new JavaTimeModule())
            .addModule(new SimpleModule()
                    .addSerializer(DocumentNode.class, new NodeWriter())
                    .addDeserializer(DocumentNode.class, new NodeReader())
                    .addSerializer(Model.class, new ModelWriter())
                    .addDeserializer(Model.class, new ModelReader()))
            .enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            // A record's components come as declared. Its other properties would come in reflection's order, which
            // differs between runs.
            .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .enable(MapperFeature.SORT_CREATOR_PROPERTIES_BY_DECLARATION_ORDER)
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private Json() {}

    public static byte[] write(Object value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Indented, for people. */
    public static String pretty(Object value) {
        try {
            return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Reads a record, or throws {@link BadInputException}. */
    public static <T> T read(byte[] json, Class<T> type) {
        return read(MAPPER, json, type);
    }

    /** Some fields of a record, or of a type within it. */
    public record Fields(Class<?> of, Set<String> names) {
        public Fields(Class<?> of, String... names) {
            this(of, Set.of(names));
        }
    }

    /** A reader of records that saves the time of building some fields, and leaves them null. */
    public static <T> Function<byte[], T> readerWithout(Class<T> type, Fields... leftOut) {
        ObjectMapper mapper = MAPPER.copy();
        for (Fields fields : leftOut) {
            mapper.configOverride(fields.of).setIgnorals(JsonIgnoreProperties.Value.forIgnoredProperties(fields.names));
        }
        return json -> read(mapper, json, type);
    }

    private static <T> T read(ObjectMapper mapper, byte[] json, Class<T> type) {
        try {
            T value = mapper.readValue(json, type);
            if (value == null) {
                throw new BadInputException("not a valid " + type.getSimpleName() + ": it is null");
            }
            return value;
        } catch (IOException e) {
            String cause = e instanceof JsonProcessingException located ? located.getOriginalMessage() : e.getMessage();
            throw new BadInputException("not a valid " + type.getSimpleName() + ": " + cause);
        }
    }

    private static final class NodeWriter extends JsonSerializer<DocumentNode> {
        @Override
        public void serialize(DocumentNode node, JsonGenerator out, SerializerProvider provider) throws IOException {
            JsonSyntax.write(node, out);
        }
    }

    private static final class NodeReader extends JsonDeserializer<DocumentNode> {
        @Override
        public DocumentNode deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            return JsonSyntax.read(parser);
        }
    }

    private static final class ModelWriter extends JsonSerializer<Model> {
        @Override
        public void serialize(Model model, JsonGenerator out, SerializerProvider provider) throws IOException {
            JsonSyntax.write(ModelDocument.tree(model), out);
        }
    }

    private static final class ModelReader extends JsonDeserializer<Model> {
        @Override
        public Model deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            return ModelDocument.read(new Document("model", JsonSyntax.read(parser)));
        }
    }
}
