package dev.headroom.app.http;

import dev.headroom.solver.web.ApiRoutes;
import dev.headroom.solver.web.RefusedRequest;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server: every route, behind its guard. */
public final class ApiServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);
    private static final int THREADS = 64;

    private final Javalin javalin;
    private final String host;

    /** @param unready gives the reasons why this instance should get no traffic yet; none when it is ready */
    public ApiServer(
            InetSocketAddress address,
            AccessControl accessControl,
            Supplier<List<String>> unready,
            ApiRoutes answers,
            WriteRoutes writes)
            throws IOException {
        this.host = address.getAddress().isAnyLocalAddress() ? "127.0.0.1" : address.getHostString();
        boolean onLoopback = address.getAddress().isLoopbackAddress();
        this.javalin = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            config.startup.startupWatcherEnabled = false;
            config.http.prefer405over404 = true;
            config.router.ignoreTrailingSlashes = false;
            config.jetty.threadPool = new QueuedThreadPool(THREADS, 4);
            config.routes.before(request -> accessControl.check(request, onLoopback));
            config.routes.exception(RefusedRequest.class, ApiServer::refuse);
            config.routes.exception(
                    HttpResponseException.class,
                    (unrouted, request) -> refuse(
                            new RefusedRequest(
                                    unrouted.getStatus(),
                                    request.method() + " " + request.path()
                                            + " is not a route. /api/v1/openapi.yaml lists them."),
                            request));
            config.routes.exception(Exception.class, (failure, request) -> {
                LOG.warn("{} {} failed: {}", request.method(), request.path(), failure.toString());
                refuse(new RefusedRequest(500, "Headroom could not answer. Its log has the cause."), request);
            });
            config.routes.get("/healthz", request -> request.result("ok\n"));
            config.routes.get("/readyz", request -> {
                List<String> reasons = unready.get();
                request.status(reasons.isEmpty() ? 200 : 503)
                        .result(reasons.isEmpty() ? "ready\n" : String.join("\n", reasons) + "\n");
            });
            answers.register(config);
            writes.register(config);
        });
        try {
            javalin.start(address.getAddress().getHostAddress(), address.getPort());
        } catch (JavalinException e) {
            throw new IOException(
                    "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + e.getMessage()
                            + " Choose another with --listen.",
                    e);
        }
    }

    private static void refuse(RefusedRequest refusal, Context request) {
        if (request.path().equals(WriteRoutes.OTLP)) {
            OtlpReply.refuse(request, refusal);
        } else {
            refusal.send(request);
        }
    }

    /** As in {@code GET /metrics}. */
    List<String> routes() {
        return javalin.unsafe.internalRouter.allHttpHandlers().stream()
                .map(handler -> handler.endpoint)
                .filter(endpoint -> endpoint.method.isHttpMethod())
                .map(endpoint -> endpoint.method + " " + endpoint.path)
                .toList();
    }

    public URI address() {
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + javalin.port() + "/");
    }

    @Override
    public void close() {
        javalin.stop();
    }
}
