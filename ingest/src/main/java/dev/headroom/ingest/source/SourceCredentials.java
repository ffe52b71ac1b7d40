package dev.headroom.ingest.source;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a server asks of its clients.
 *
 * @param authorization the value of the Authorization header, which is asked for at each request so that a token in a
 *     file can be rotated; empty for none
 * @param tenant for the X-Scope-OrgID header
 * @param certificateAuthority a PEM file of the certificates to trust in place of the usual ones
 * @param headers any further ones, by name
 */
public record SourceCredentials(
        Supplier<String> authorization,
        @Nullable String tenant,
        @Nullable Path certificateAuthority,
        Map<String, String> headers) {
    public static final SourceCredentials NONE = new SourceCredentials(() -> "", null, null, Map.of());

    /** The header's value for {@code user:password}. */
    public static String basic(String credentials) {
        return "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8));
    }
}
