package dev.headroom.benchmarks.real;

import dev.headroom.benchmarks.real.StudiedProgram.Target;
import java.util.List;

/** The programs of the study. The ports are those of {@code benchmarks/programs/start}. */
final class StudiedPrograms {
    static final String PROXY = "traefik";

    private static final int PORT = 23080;
    private static final int SECOND = 23081;
    private static final int THIRD = 23082;
    private static final int EXPORTER = 23090;
    private static final int DATABASE = 23432;
    private static final Target HOST = metrics("node", 23100);
    private static final Target SPRING = new Target("orders", PORT, "/actuator/prometheus");

    static final List<StudiedProgram> ALL = List.of(
            web("fastify", "Fastify rendering Markdown", "/article", metrics("catalogue", PORT)),
            web("flask-templates", "Flask on four threads, rendering a template", "/list", metrics("shop", PORT)),
            web("caddy-gzip", "Caddy compressing a file", "/page.txt", metrics("caddy", PORT)),
            new StudiedProgram(
                    "spring-json",
                    "Spring Boot sorting records",
                    RequestClient.http("/orders", PORT),
                    60,
                    List.of(SPRING)),
            new StudiedProgram(
                    "redis",
                    "Redis intersecting two sets",
                    RequestClient.redis(PORT, "SINTERCARD 2 a b"),
                    5,
                    List.of(metrics("redis", EXPORTER))),
            web("django-workers", "Django in three processes", "/report", metrics("site", PORT), HOST),
            web(
                    "tornado-neighbour",
                    "Tornado beside a process that takes a quarter of its core",
                    "/search",
                    metrics("search", PORT),
                    HOST),
            web(
                    "flask-behind-traefik",
                    "Flask on two threads that wait on a partner, behind Traefik",
                    "/rate",
                    metrics("rates", SECOND),
                    metrics(PROXY, EXPORTER)),
            new StudiedProgram(
                    "spring-lock",
                    "Spring Boot under a lock with no metric",
                    RequestClient.http("/pay", PORT),
                    40,
                    List.of(SPRING)),
            new StudiedProgram(
                    "postgres",
                    "PostgreSQL grouping a range of rows",
                    RequestClient.postgres(
                            DATABASE,
                            "select shelf, max(name) from items where id between ? and ? + 4000 group by shelf limit 5"),
                    5,
                    List.of(metrics("postgres", EXPORTER), HOST)),
            web(
                    "haproxy-gzip",
                    "HAProxy compressing what nginx serves",
                    "/page.txt",
                    metrics("haproxy", EXPORTER),
                    HOST),
            new StudiedProgram(
                    "fastify-replicas",
                    "Three Fastify replicas on one core, chosen at random",
                    RequestClient.http("/products", PORT, SECOND, THIRD),
                    15,
                    List.of(
                            metrics("catalogue", PORT),
                            metrics("catalogue", SECOND),
                            metrics("catalogue", THIRD),
                            HOST)),
            new StudiedProgram(
                    "spring-pool",
                    "Spring Boot with four connections to PostgreSQL",
                    RequestClient.http("/stock", PORT),
                    40,
                    List.of(SPRING)),
            web("flask-reports", "Flask rendering a long template", "/report", metrics("shop", PORT)),
            web("flask-waiting", "Flask on six threads that wait, with no proxy", "/rate", metrics("rates", PORT)));

    private StudiedPrograms() {}

    static StudiedProgram named(String name) {
        return ALL.stream()
                .filter(program -> program.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no program named " + name + ". There are "
                        + ALL.stream().map(StudiedProgram::name).toList() + "."));
    }

    private static StudiedProgram web(String name, String about, String path, Target... targets) {
        return new StudiedProgram(name, about, RequestClient.http(path, PORT), 10, List.of(targets));
    }

    private static Target metrics(String job, int port) {
        return new Target(job, port, "/metrics");
    }
}
