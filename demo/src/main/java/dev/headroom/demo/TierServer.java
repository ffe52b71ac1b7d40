package dev.headroom.demo;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;

/** The HTTP server of a tier's process. It tells its parent its port, and ends when the parent does. */
final class TierServer {
    private static final int BACKLOG = 1024;

    private final HttpServer server;

    TierServer() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), BACKLOG);
        server.setExecutor(Executors.newCachedThreadPool());
    }

    void route(String path, Callable<String> page) {
        server.createContext(path, exchange -> answer(exchange, page));
    }

    private static void answer(HttpExchange exchange, Callable<String> page) throws IOException {
        int status = 200;
        String text;
        try {
            text = page.call();
        } catch (Exception e) {
            status = 500;
            text = e.toString();
        }
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    /** Serves until standard input closes, which it does however the parent ends. */
    void serve() throws IOException {
        server.start();
        System.out.println(server.getAddress().getPort());
        System.in.transferTo(OutputStream.nullOutputStream());
        Runtime.getRuntime().halt(0);
    }
}
