package dev.headroom.ingest;

import dev.headroom.contracts.Rejection;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

/** Makes rejections that are small enough to keep. */
public final class Rejections {
    private static final int MAX_INPUT = 64 << 10;

    private Rejections() {}

    public static Rejection of(String source, String reason, String input) {
        return new Rejection(Rejection.VERSION, source, cut(reason, 1000), cut(input, MAX_INPUT));
    }

    public static Rejection of(String source, String reason, byte[] input) {
        byte[] kept = Arrays.copyOf(input, Math.min(input.length, MAX_INPUT / 4 * 3));
        try {
            return of(
                    source,
                    reason,
                    StandardCharsets.UTF_8
                            .newDecoder()
                            .decode(ByteBuffer.wrap(kept))
                            .toString());
        } catch (CharacterCodingException binary) {
            return of(source, reason, Base64.getEncoder().encodeToString(kept));
        }
    }

    private static String cut(String text, int length) {
        return text.substring(0, Math.min(text.length(), length));
    }
}
