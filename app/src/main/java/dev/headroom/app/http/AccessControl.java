package dev.headroom.app.http;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.solver.web.RefusedRequest;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.Header;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who may call what. Reading and writing have separate tokens, and no other site can drive a browser against us.
 *
 * <p>Not a record, so that the tokens cannot be printed by accident.
 */
public final class AccessControl {
    private static final Set<String> PROBES = Set.of("/healthz", "/readyz");
    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
    private static final String POLICY =
            "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private final @Nullable String readToken;
    private final @Nullable String writeToken;
    private final boolean anonymous;

    /** @param anonymous whether whatever has no token is open to callers from anywhere */
    public AccessControl(@Nullable String readToken, @Nullable String writeToken, boolean anonymous) {
        if (readToken != null && readToken.equals(writeToken)) {
            throw new BadInputException("The read token and the write token must differ, or every sender could read.");
        }
        this.readToken = readToken;
        this.writeToken = writeToken;
        this.anonymous = anonymous;
    }

    /** Refuses to listen beyond loopback with no protection, unless that was asked for. */
    public void checkListening(InetSocketAddress address) {
        if (!address.getAddress().isLoopbackAddress() && readToken == null && writeToken == null && !anonymous) {
            throw new BadInputException("--listen " + address.getHostString() + " can be reached from other machines. "
                    + "Set HEADROOM_READ_TOKEN and HEADROOM_WRITE_TOKEN, or give --allow-anonymous.");
        }
    }

    /** Throws {@link RefusedRequest} unless the request may go on. */
    void check(Context request, boolean onLoopback) {
        request.header(Header.CONTENT_SECURITY_POLICY, POLICY);
        request.header(Header.X_CONTENT_TYPE_OPTIONS, "nosniff");
        request.header(Header.REFERRER_POLICY, "same-origin");
        if (PROBES.contains(request.path())) {
            return;
        }
        if (!request.method().equals(HandlerType.GET) && fromAnotherSite(request)) {
            throw new RefusedRequest(403, "Requests from another site are refused.");
        }
        boolean writing = WriteRoutes.PATHS.contains(request.path());
        String token = writing ? writeToken : readToken;
        String variable = writing ? "HEADROOM_WRITE_TOKEN" : "HEADROOM_READ_TOKEN";
        if (token != null) {
            if (!MessageDigest.isEqual(presented(request), token.getBytes(StandardCharsets.UTF_8))) {
                request.header(Header.WWW_AUTHENTICATE, "Basic realm=\"Headroom\"");
                throw new RefusedRequest(
                        401, "Send " + variable + " as a bearer token, or as the password of basic authentication.");
            }
        } else if (!anonymous
                && !(onLoopback
                        && LOOPBACK_HOST
                                .matcher(String.valueOf(request.header(Header.HOST)))
                                .matches())) {
            // The host's name is checked since any site can point a name of its own at 127.0.0.1.
            throw new RefusedRequest(
                    403, "Without " + variable + ", this route answers only on loopback, as localhost or 127.0.0.1.");
        }
    }

    private static boolean fromAnotherSite(Context request) {
        String site = request.header("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin") && !site.equals("none");
        }
        String origin = request.header(Header.ORIGIN);
        return origin != null && !origin.endsWith("://" + request.header(Header.HOST));
    }

    private static byte[] presented(Context request) {
        String[] words = Objects.requireNonNullElse(request.header(Header.AUTHORIZATION), "")
                .split(" +", 2);
        String secret = words.length == 2 && words[0].equalsIgnoreCase("Bearer") ? words[1] : "";
        if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
            try {
                String pair = new String(Base64.getDecoder().decode(words[1]), StandardCharsets.UTF_8);
                secret = pair.substring(pair.indexOf(':') + 1);
            } catch (IllegalArgumentException notBase64) {
                secret = "";
            }
        }
        return secret.getBytes(StandardCharsets.UTF_8);
    }
}
