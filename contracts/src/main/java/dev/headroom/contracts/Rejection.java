package dev.headroom.contracts;

/**
 * A record on {@code headroom.rejected}: input that could not be used, and why.
 *
 * @param source where it came from, such as a topic with its offset, a URL, or a file with its line
 * @param input the input as text, or in base64 where it is not UTF-8
 */
public record Rejection(int version, String source, String reason, String input) {
    public static final int VERSION = 1;
}
