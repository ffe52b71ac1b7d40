package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.cli.Main;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.live.DataFolder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A Headroom or a Prometheus in a process of its own, on loopback, with a data folder that goes when it does. */
final class ServerProcess implements AutoCloseable {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    /** Those that the launchers give, from the root of the checkout. */
    private static final Path RUN_OPTIONS = Path.of("app/src/jvm/run.options");

    private final Path folder = Files.createTempDirectory("headroom-benchmark");
    private final int port = freePort();
    private final int brokerPort = freePort();
    private final ProcessBuilder launcher;
    private final String probe;
    private volatile Process process;

    private ServerProcess(String config, Function<ServerProcess, List<String>> command, String probe)
            throws IOException, InterruptedException {
        Files.writeString(folder.resolve("config.yaml"), config);
        this.probe = probe;
        launcher = new ProcessBuilder(command.apply(this))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile());
        process = launcher.start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> process.destroyForcibly()));
        awaitReady();
    }

    /** Ends it as SIGKILL does, and starts it again on the same data. */
    void killAndStart() throws IOException {
        process.destroyForcibly().onExit().join();
        process = launcher.start();
    }

    void awaitReady() throws IOException, InterruptedException {
        await(() -> send(request(probe)).statusCode() == 200);
    }

    /** The start of Headroom's command line. HEADROOM_JAVA_OPTS adds options, such as a profiler. */
    static List<String> java(String... options) {
        List<String> command = new ArrayList<>(List.of(options));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Stream.of(System.getenv().getOrDefault("HEADROOM_JAVA_OPTS", "").split(" "))
                .filter(option -> !option.isEmpty())
                .forEach(command::add);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        return command;
    }

    /** With the embedded broker, in 2 GB of heap. */
    static ServerProcess headroom(String config, String... flags) throws IOException, InterruptedException {
        return new ServerProcess(
                config,
                self -> {
                    List<String> command = java("@" + RUN_OPTIONS.toAbsolutePath(), "-Xmx2g");
                    command.addAll(List.of(
                            "run",
                            "--config",
                            "config.yaml",
                            "--listen",
                            "127.0.0.1:" + self.port,
                            "--broker-port",
                            Integer.toString(self.brokerPort)));
                    command.addAll(List.of(flags));
                    return command;
                },
                "/readyz");
    }

    static ServerProcess prometheus() throws IOException, InterruptedException {
        return new ServerProcess(
                "global: {}\n",
                self -> List.of(
                        "prometheus",
                        "--config.file=config.yaml",
                        "--storage.tsdb.path=data",
                        "--web.enable-remote-write-receiver",
                        "--web.listen-address=127.0.0.1:" + self.port),
                "/-/ready");
    }

    /** A Prometheus that serves the blocks of a folder, under a path prefix. */
    static ServerProcess prometheusOf(Path data, String prefix) throws IOException, InterruptedException {
        return new ServerProcess(
                "global: {}\n",
                self -> List.of(
                        "prometheus",
                        "--config.file=config.yaml",
                        "--storage.tsdb.path=" + data,
                        "--storage.tsdb.retention.time=90d",
                        "--web.listen-address=127.0.0.1:" + self.port,
                        "--web.external-url=" + self.url(prefix)),
                prefix + "/-/ready");
    }

    String url(String path) {
        return "http://127.0.0.1:" + port + path;
    }

    KafkaCluster broker() {
        return new KafkaCluster("127.0.0.1:" + brokerPort);
    }

    /** Sends a remote write request until it is acknowledged. */
    void write(byte[] body) throws IOException, InterruptedException {
        HttpRequest.Builder request = request("/api/v1/write")
                .header("Content-Type", "application/x-protobuf")
                .header("Content-Encoding", "snappy")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        HttpResponse<String> reply = send(request);
        for (int tries = 0; reply.statusCode() == 503 && tries < PATIENCE.toSeconds(); tries++) {
            Thread.sleep(1000);
            reply = send(request);
        }
        if (reply.statusCode() / 100 != 2) {
            throw new IOException("the write was refused with " + reply.statusCode() + ": " + reply.body());
        }
    }

    /** The sum of one of Headroom's own metrics over its labels. */
    double metric(String name) throws IOException, InterruptedException {
        return series(name).sum();
    }

    /** The values of one of Headroom's own metrics, one for each set of labels. */
    DoubleStream series(String name) throws IOException, InterruptedException {
        String family = name.replaceFirst("_(total|count)$", "");
        return send(request("/metrics?name%5B%5D=" + family + "&name%5B%5D=" + name))
                .body()
                .lines()
                .filter(line -> line.startsWith(name))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))));
    }

    double cpuSeconds() {
        return process.info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }

    /** The megabytes of heap in use after a full collection. */
    double liveHeapMegabytes() throws IOException {
        Process jcmd = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        Long.toString(process.pid()),
                        "GC.class_histogram")
                .start();
        String[] words = new String(jcmd.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .strip()
                .split("\\s+");
        return Double.parseDouble(words[words.length - 1]) / (1 << 20);
    }

    interface Condition {
        boolean holds() throws IOException, InterruptedException;
    }

    void await(Condition condition) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!holds(condition)) {
            if (!process.isAlive() || System.nanoTime() > deadline) {
                throw new IOException("gave up waiting. Its log:\n" + Files.readString(folder.resolve("log")));
            }
            Thread.sleep(100);
        }
    }

    private static boolean holds(Condition condition) throws InterruptedException {
        try {
            return condition.holds();
        } catch (IOException notListeningYet) {
            return false;
        }
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url(path))).timeout(PATIENCE);
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            return socket.getLocalPort();
        }
    }

    @Override
    public void close() throws IOException {
        process.destroy();
        process.onExit().join();
        DataFolder.delete(folder);
    }
}
