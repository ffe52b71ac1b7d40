package dev.headroom.app.cli;

import dev.headroom.app.streams.StageName;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.QuantityParser;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** How the values of flags are read. */
final class FlagConverters {
    private static final int MAX_PORT = 65_535;

    private FlagConverters() {}

    static final class Port implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > MAX_PORT) {
                throw new TypeConversionException("\"" + text + "\" is not a port from 0 to 65535.");
            }
            return Integer.valueOf(text);
        }
    }

    static final class Span implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            double seconds = QuantityParser.seconds(text).orElse(0);
            if (seconds < 0.001) {
                throw new TypeConversionException("\"" + text + "\" is not a duration above 0, such as 15s or 7d.");
            }
            return Duration.ofMillis(Math.round(seconds * 1000));
        }
    }

    static final class Count implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("[1-9]\\d{0,3}")) {
                throw new TypeConversionException("\"" + text + "\" is not a whole number from 1 to 9999.");
            }
            return Integer.valueOf(text);
        }
    }

    static final class Address implements ITypeConverter<InetSocketAddress> {
        private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\[?([^\\[\\]]*)]?:)?(\\d{1,5})");

        /** A port alone is on loopback, and {@code :9740} is on every interface, as in Prometheus. */
        @Override
        public InetSocketAddress convert(String text) {
            Matcher parts = HOST_AND_PORT.matcher(text);
            if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
                throw new TypeConversionException("\"" + text + "\" is not HOST:PORT, such as 127.0.0.1:9740.");
            }
            String host = Objects.requireNonNullElse(parts.group(1), "127.0.0.1");
            InetSocketAddress address =
                    new InetSocketAddress(host.isEmpty() ? "0.0.0.0" : host, Integer.parseInt(parts.group(2)));
            if (address.isUnresolved()) {
                throw new TypeConversionException("\"" + host + "\" is not a known host.");
            }
            return address;
        }
    }

    static final class Topic implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            if (!text.matches("[\\w.-]{1,200}")) {
                throw new TypeConversionException(
                        "\"" + text + "\" is not a topic's name. Give --topic once for each.");
            }
            return text;
        }
    }

    static final class StageNameConverter implements ITypeConverter<StageName> {
        @Override
        public StageName convert(String text) {
            List<String> words =
                    Arrays.stream(StageName.values()).map(StageName::toString).toList();
            if (!words.contains(text)) {
                throw new TypeConversionException(
                        "\"" + text + "\" is not a stage. " + SpellingSuggestions.hint(text, words));
            }
            return StageName.values()[words.indexOf(text)];
        }
    }

    /** The text is not quoted in the error, since a URL may hold a password. */
    static URI url(String flag, String text) {
        try {
            URI url = new URI(text);
            if (url.getHost() != null && Set.of("http", "https").contains(String.valueOf(url.getScheme()))) {
                return url;
            }
        } catch (URISyntaxException e) {
            throw new BadInputException(flag + " is not a URL: " + e.getReason() + ".");
        }
        throw new BadInputException(flag + " needs a URL that starts with http:// or https:// and names a host.");
    }
}
