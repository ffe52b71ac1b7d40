package dev.headroom.queueing.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.headroom.queueing.api.Internal;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Nodes to and from JSON. */
@Internal
public final class JsonSyntax {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Document.MAX_DEPTH)
                    .build())
            .build();

    private JsonSyntax() {}

    static DocumentNode parse(String file, String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            parser.nextToken();
            DocumentNode root = read(parser);
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "more text follows the end of the document");
            }
            return root;
        } catch (JsonProcessingException e) {
            int line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
            throw new BadInputException(file + ":" + line + ": not valid JSON: " + cause(e));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Jackson's message without the place, which it gives in a form of its own. */
    public static String cause(JsonProcessingException failure) {
        return failure.getOriginalMessage().replaceAll("(?s) \\((start marker|for \\w+ starting).*", "");
    }

    /** Reads the value at the parser's current token. */
    public static DocumentNode read(JsonParser parser) throws IOException {
        return read(parser, parser.currentTokenLocation().getLineNr());
    }

    private static DocumentNode read(JsonParser parser, int line) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Map<String, DocumentNode> entries = new LinkedHashMap<>();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                int keyLine = parser.currentTokenLocation().getLineNr();
                parser.nextToken();
                entries.put(key, read(parser, keyLine));
            }
            return new DocumentNode.Mapping(entries, line);
        }
        if (token == JsonToken.START_ARRAY) {
            List<DocumentNode> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser));
            }
            return new DocumentNode.Sequence(items, line);
        }
        return new DocumentNode.Scalar(
                token == JsonToken.VALUE_NULL ? null : parser.getText(), token != JsonToken.VALUE_STRING, line);
    }

    public static void write(DocumentNode node, JsonGenerator out) throws IOException {
        if (node instanceof DocumentNode.Mapping mapping) {
            out.writeStartObject();
            for (Map.Entry<String, DocumentNode> entry : mapping.entries().entrySet()) {
                out.writeFieldName(entry.getKey());
                write(entry.getValue(), out);
            }
            out.writeEndObject();
        } else if (node instanceof DocumentNode.Sequence sequence) {
            out.writeStartArray();
            for (DocumentNode item : sequence.items()) {
                write(item, out);
            }
            out.writeEndArray();
        } else if (node instanceof DocumentNode.Scalar scalar) {
            write(scalar, out);
        }
    }

    private static void write(DocumentNode.Scalar scalar, JsonGenerator out) throws IOException {
        String text = scalar.text();
        if (text == null) {
            out.writeNull();
        } else if (!scalar.literal()) {
            out.writeString(text);
        } else if (text.equals("true") || text.equals("false")) {
            out.writeBoolean(text.equals("true"));
        } else {
            out.writeNumber(text);
        }
    }

    /** The node as indented text, ending in a line break. */
    public static String write(DocumentNode node) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(text).useDefaultPrettyPrinter()) {
            write(node, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }
}
