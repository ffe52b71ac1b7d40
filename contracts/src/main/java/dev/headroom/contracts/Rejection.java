package dev.headroom.contracts;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

/**
 * A record on {@code headroom.rejected}: input that could not be used, and why.
 *
 * @param source where it came from, such as a topic with its offset, a URL, or a file with its line
 * @param input the input's first megabyte as text, or {@code base64:} and its bytes where it is not UTF-8
 */
public record Rejection(int version, String source, String reason, String input) {
    public static final int VERSION = 1;

    private static final int MAX_INPUT_BYTES = 1 << 20;

    public static Rejection of(String source, String reason, byte[] input) {
        byte[] kept = Arrays.copyOf(input, Math.min(input.length, MAX_INPUT_BYTES));
        try {
            return new Rejection(
                    VERSION,
                    source,
                    reason,
                    StandardCharsets.UTF_8
                            .newDecoder()
                            .decode(ByteBuffer.wrap(kept))
                            .toString());
        } catch (CharacterCodingException binary) {
            return new Rejection(
                    VERSION, source, reason, "base64:" + Base64.getEncoder().encodeToString(kept));
        }
    }
}
