package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.BadInputException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An XML element with the line it stood on. A document type is refused, so no entity can name a file or a host. */
final class XmlElement {
    private static final int DEEPEST = 32;

    private final String tag;
    private final int line;
    private final Map<String, String> attributes = new LinkedHashMap<>();
    private final List<XmlElement> children = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();

    XmlElement(String tag) {
        this(tag, 0);
    }

    XmlElement(String tag, int line) {
        this.tag = tag;
        this.line = line;
    }

    static XmlElement parse(String file, String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        Deque<XmlElement> open = new ArrayDeque<>(List.of(new XmlElement("document")));
        try {
            XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(text.stripLeading()));
            int skipped =
                    (int) text.substring(0, text.length() - text.stripLeading().length())
                            .chars()
                            .filter(c -> c == '\n')
                            .count();
            while (reader.hasNext()) {
                int event = reader.next();
                int line = skipped + reader.getLocation().getLineNumber();
                if (event == XMLStreamConstants.DTD) {
                    throw new BadInputException(file + ":" + line + ": a DOCTYPE is not read. Remove it.");
                } else if (open.size() > DEEPEST) {
                    throw new BadInputException(file + ":" + line + ": elements are nested too deeply for a model.");
                } else if (event == XMLStreamConstants.START_ELEMENT) {
                    XmlElement element = open.element().add(new XmlElement(reader.getLocalName(), line));
                    for (int i = 0; i < reader.getAttributeCount(); i++) {
                        element.set(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
                    }
                    open.push(element);
                } else if (event == XMLStreamConstants.END_ELEMENT) {
                    open.pop();
                } else if (reader.isCharacters()) {
                    open.element().text.append(reader.getText());
                }
            }
        } catch (XMLStreamException malformed) {
            String cause = String.valueOf(malformed.getMessage()).replaceFirst("(?s).*Message: ", "");
            int line = malformed.getLocation() == null
                    ? 1
                    : Math.max(1, malformed.getLocation().getLineNumber());
            throw new BadInputException(file + ":" + line + ": this is not well-formed XML. " + cause);
        }
        return open.element().children.get(0);
    }

    String tag() {
        return tag;
    }

    int line() {
        return line;
    }

    String text() {
        return text.toString().strip();
    }

    boolean has(String attribute) {
        return attributes.containsKey(attribute);
    }

    String get(String attribute, String fallback) {
        return attributes.getOrDefault(attribute, fallback);
    }

    List<XmlElement> children() {
        return children;
    }

    /** The elements reached by following these tags downward. */
    List<XmlElement> all(String... tags) {
        List<XmlElement> found = List.of(this);
        for (String wanted : tags) {
            found = found.stream()
                    .flatMap(element -> element.children.stream())
                    .filter(child -> child.tag.equals(wanted))
                    .toList();
        }
        return found;
    }

    /** Returns the child. */
    XmlElement add(XmlElement child) {
        children.add(child);
        return child;
    }

    XmlElement add(String childTag) {
        return add(new XmlElement(childTag));
    }

    XmlElement set(String attribute, String value) {
        attributes.put(attribute, value);
        return this;
    }

    XmlElement set(String attribute, double value) {
        return set(attribute, number(value));
    }

    XmlElement append(String more) {
        text.append(more);
        return this;
    }

    static String number(double value) {
        return value == (long) value ? Long.toString((long) value) : Double.toString(value);
    }

    String document() {
        StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        write(out, "");
        return out.toString();
    }

    private void write(StringBuilder out, String indent) {
        out.append(indent).append('<').append(tag);
        attributes.forEach((name, value) ->
                out.append(' ').append(name).append("=\"").append(escape(value)).append('"'));
        if (children.isEmpty()) {
            out.append(text.isEmpty() ? "/>\n" : ">" + escape(text.toString()) + "</" + tag + ">\n");
            return;
        }
        out.append(">\n");
        children.forEach(child -> child.write(out, indent + "  "));
        out.append(indent).append("</").append(tag).append(">\n");
    }

    private static String escape(String value) {
        StringBuilder escaped = new StringBuilder();
        value.codePoints().forEach(c -> {
            switch (c) {
                case '&' -> escaped.append("&amp;");
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '"' -> escaped.append("&quot;");
                case '\t', '\n', '\r' -> escaped.append("&#").append(c).append(';');
                default -> escaped.appendCodePoint(c < ' ' || c == 0xFFFE || c == 0xFFFF ? '?' : c);
            }
        });
        return escaped.toString();
    }
}
