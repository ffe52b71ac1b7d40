package dev.headroom.benchmarks.real;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.concurrent.ThreadLocalRandom;

/** Makes one request at a time to a program on loopback. Its connection ends when the program does. */
@FunctionalInterface
interface RequestClient {
    /** Returns when the request has been answered, and throws if it failed. */
    void request() throws IOException, SQLException;

    @FunctionalInterface
    interface Factory {
        RequestClient connect() throws IOException, SQLException;
    }

    /** Each request goes to one of the ports, at random. */
    static Factory http(String path, int... ports) {
        System.setProperty("http.maxConnections", "256");
        return () -> () -> {
            int port = ports[ThreadLocalRandom.current().nextInt(ports.length)];
            URLConnection connection = new URL("http", "127.0.0.1", port, path).openConnection(Proxy.NO_PROXY);
            connection.setRequestProperty("Accept-Encoding", "gzip");
            try (InputStream body = connection.getInputStream()) {
                body.transferTo(OutputStream.nullOutputStream());
            }
        };
    }

    /** For an inline command that answers with an integer. */
    static Factory redis(int port, String command) {
        return () -> {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setTcpNoDelay(true);
            BufferedReader replies =
                    new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
            return () -> {
                socket.getOutputStream().write((command + "\r\n").getBytes(StandardCharsets.UTF_8));
                String reply = replies.readLine();
                if (reply == null || !reply.startsWith(":")) {
                    throw new IOException("Redis answered " + reply);
                }
            };
        };
    }

    /** Both of the query's parameters are the same random row number. */
    static Factory postgres(int port, String query) {
        return () -> {
            PreparedStatement statement = DriverManager.getConnection(
                            "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=study")
                    .prepareStatement(query);
            return () -> {
                int row = ThreadLocalRandom.current().nextInt(190_000);
                statement.setInt(1, row);
                statement.setInt(2, row);
                statement.executeQuery().close();
            };
        };
    }
}
