package dev.headroom.ingest.decode;

import java.time.Instant;

/** Reads one wire format. A decoder is thread-safe, and reports bad input in its result instead of throwing. */
public interface Decoder {
    /**
     * @param source what rejections are said to come from
     * @param received the time of samples that carry none
     */
    DecodedBody decode(byte[] body, String source, Instant received);
}
