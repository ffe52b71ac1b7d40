package dev.headroom.ingest.source;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;

/** A server on loopback that gives the answers of a function. */
final class Stub implements AutoCloseable {
    record Answer(int status, String body) {}

    interface Answers {
        Answer to(HttpExchange request) throws IOException;
    }

    static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0);

    private final HttpServer server;

    Stub(Answers answers) throws IOException {
        this(HttpServer.create(LOOPBACK, 0), answers);
    }

    Stub(HttpServer server, Answers answers) {
        this.server = server;
        server.createContext("/", exchange -> {
            try (exchange) {
                Answer answer = answers.to(exchange);
                exchange.sendResponseHeaders(answer.status(), 0);
                exchange.getResponseBody().write(answer.body().getBytes(StandardCharsets.UTF_8));
            }
        });
        server.start();
    }

    String address() {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
