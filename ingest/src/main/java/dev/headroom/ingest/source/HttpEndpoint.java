package dev.headroom.ingest.source;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.TextDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** A URL that is read with limits on time and size. Its credentials never appear in a message. */
final class HttpEndpoint {
    private static final Map<Optional<Path>, HttpClient> CLIENTS = new ConcurrentHashMap<>();

    private final URI uri;
    private final SourceCredentials access;
    private final Duration timeout;
    private final HttpClient client;

    /** The body is still gzipped if it was sent so, and is cut off just past the limit. */
    record Reply(int status, byte[] body, Optional<String> retryAfter, Optional<String> location) {
        String problem() {
            String advice = status == 401 || status == 403
                    ? "; it wants other credentials"
                    : location.map(to -> "; it has moved to " + withoutSecrets(to))
                            .orElse("");
            return "it answered with status " + status + advice;
        }
    }

    HttpEndpoint(String url, SourceCredentials access, Duration timeout) {
        try {
            uri = new URI(url.contains("://") ? url : "http://" + url);
        } catch (URISyntaxException e) {
            throw new BadInputException(withoutSecrets(url) + " is not a URL: " + e.getReason() + ".");
        }
        if (uri.getHost() == null || uri.getPort() > 65_535 || !uri.getScheme().matches("(?i)https?")) {
            throw new BadInputException(
                    withoutSecrets(url) + " is not an http or https URL with a valid host and port.");
        }
        this.access = access;
        this.timeout = timeout;
        this.client = CLIENTS.computeIfAbsent(Optional.ofNullable(access.certificateAuthority()), HttpEndpoint::client);
    }

    private static HttpClient client(Optional<Path> certificateAuthority) {
        HttpClient.Builder builder = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
        certificateAuthority.map(HttpEndpoint::trusting).ifPresent(builder::sslContext);
        return builder.build();
    }

    private static SSLContext trusting(Path pem) {
        try (InputStream in = Files.newInputStream(pem)) {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry("ca" + store.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (IOException e) {
            throw new BadInputException(pem + ": " + TextDecoder.cause(pem, e));
        } catch (GeneralSecurityException e) {
            throw new BadInputException(pem + ": holds no PEM certificate: " + e.getMessage());
        }
    }

    URI uri() {
        return uri;
    }

    /** Reads the URL with {@code suffix} added to its path, posting a form where one is given. */
    Reply fetch(String suffix, String accept, @Nullable String form) throws IOException, InterruptedException {
        String path = suffix.isEmpty() ? uri.getRawPath() : uri.getRawPath().replaceAll("/+$", "") + suffix;
        String query = uri.getRawQuery() == null ? "" : (suffix.contains("?") ? "&" : "?") + uri.getRawQuery();
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(uri.getScheme() + "://" + hostAndPort() + path + query))
                .header("Accept", accept)
                .header("Accept-Encoding", "gzip")
                .header("User-Agent", "Headroom")
                .timeout(timeout);
        String authorization =
                uri.getUserInfo() == null ? access.authorization().get() : SourceCredentials.basic(uri.getUserInfo());
        header(request, "Authorization", authorization);
        header(request, "X-Scope-OrgID", Objects.requireNonNullElse(access.tenant(), ""));
        access.headers().forEach((name, value) -> header(request, name, value));
        if (form != null) {
            request.header("Content-Type", "application/x-www-form-urlencoded")
                    .POST(HttpRequest.BodyPublishers.ofString(form));
        }
        CompletableFuture<HttpResponse<byte[]>> pending = client.sendAsync(request.build(), head -> new BoundedBody());
        try {
            HttpResponse<byte[]> response = pending.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            return new Reply(
                    response.statusCode(),
                    response.body(),
                    response.headers().firstValue("Retry-After"),
                    response.headers().firstValue("Location"));
        } catch (TimeoutException e) {
            throw new IOException(explain(e), e);
        } catch (ExecutionException e) {
            throw new IOException(explain(Objects.requireNonNullElse(e.getCause(), e)), e.getCause());
        } finally {
            pending.cancel(true);
        }
    }

    private static void header(HttpRequest.Builder request, String name, String value) {
        if (!value.chars().allMatch(c -> c >= ' ' && c < 0x7f)) {
            throw new BadInputException(
                    "The value for the " + name + " header has a character that a header cannot hold.");
        }
        if (!value.isEmpty()) {
            try {
                request.setHeader(name, value);
            } catch (IllegalArgumentException e) {
                throw new BadInputException("\"" + name + "\" is not the name of a header that can be set.");
            }
        }
    }

    private String explain(Throwable failure) {
        if (failure instanceof TimeoutException || failure instanceof HttpTimeoutException) {
            return "it timed out, with no answer within " + timeout.toMillis() / 1000.0 + " s";
        }
        if (failure instanceof SSLException) {
            return "TLS failed; a private authority needs --ca-file (" + failure.getMessage() + ")";
        }
        return failure instanceof ConnectException refusal
                ? whyNotConnected(refusal)
                : String.valueOf(failure.getMessage());
    }

    /** The client wraps every failure to connect in the same exception, and leaves a refusal without a message. */
    static String whyNotConnected(ConnectException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnresolvedAddressException) {
                return "its host name could not be resolved";
            }
            if (cause.getMessage() != null && !cause.getMessage().contains("refused")) {
                return "no connection could be made (" + cause.getMessage() + ")";
            }
        }
        return "the connection was refused; check that it runs and listens on that port";
    }

    String hostAndPort() {
        return uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
    }

    private static String withoutSecrets(String url) {
        return url.replaceFirst("(?s)^([a-zA-Z]+://)?.*@", "$1").replaceFirst("(?s)\\?.*", "");
    }

    @Override
    public String toString() {
        return uri.getScheme() + "://" + hostAndPort() + uri.getRawPath();
    }
}
