package dev.headroom.contracts.projection;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Resources as a sentence names them. Labels, configs and JSON keep the full names. */
public final class ResourceNames {
    /** A target that was scraped without a job's name is called by its address, and discovery puts that before each resource. */
    private static final Pattern OF_AN_ADDRESS = Pattern.compile(".+:[0-9]{2,5}-(.+)");

    private ResourceNames() {}

    public static String inSentence(String resource) {
        if (resource.equals(ResourceOutlook.UNOBSERVED)) {
            return "an unobserved queue";
        }
        Matcher address = OF_AN_ADDRESS.matcher(resource);
        if (!address.matches()) {
            return resource;
        }
        return switch (address.group(1)) {
            case "cpu" -> "the CPU";
            case "threads" -> "the thread pool";
            case "connections" -> "the limit on connections";
            default ->
                address.group(1).startsWith("HikariPool")
                        ? "the connection pool " + address.group(1)
                        : address.group(1);
        };
    }

    /** The user's own names keep their case. */
    public static String startingSentence(String resource) {
        String words = inSentence(resource);
        return words.equals(resource) || !words.contains(" ")
                ? words
                : Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }
}
