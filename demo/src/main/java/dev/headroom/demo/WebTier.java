package dev.headroom.demo;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;

/** The shop's front: pages, a pooled database and calls to search, instrumented with Micrometer as Spring Boot would be. */
final class WebTier {
    private static final int CONNECTIONS = 4;
    private static final double PAGE_MILLIS = 8;
    private static final double FORM_MILLIS = 2;
    private static final int PAYMENT_MILLIS = 60;

    private final SingleCore core = new SingleCore();
    private final HikariDataSource database;
    private final URI search;

    private WebTier(HikariDataSource database, URI search) {
        this.database = database;
        this.search = search;
    }

    public static void main(String[] arguments) throws IOException, SQLException {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        new ProcessorMetrics().bindTo(registry);
        WebTier tier = new WebTier(openDatabase(registry), URI.create(arguments[0]));
        TierServer server = new TierServer();
        server.route("/browse", timed(registry, "/browse", tier::browse));
        server.route("/search", timed(registry, "/search", tier::search));
        server.route("/checkout", timed(registry, "/checkout", tier::checkout));
        server.route("/metrics", registry::scrape);
        server.serve();
    }

    private static Callable<String> timed(PrometheusMeterRegistry registry, String uri, Callable<String> page) {
        return Timer.builder("http.server.requests")
                .tags("method", "GET", "uri", uri)
                .register(registry)
                .wrap(page);
    }

    private static HikariDataSource openDatabase(PrometheusMeterRegistry registry) throws SQLException {
        HikariConfig config = new HikariConfig();
        config.setPoolName("db");
        config.setJdbcUrl("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1");
        config.setMaximumPoolSize(CONNECTIONS);
        config.setMetricRegistry(registry);
        HikariDataSource database = new HikariDataSource(config);
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "create table products (id int primary key, name varchar) as select x, 'Product ' || x from system_range(0, 255)");
            statement.execute("create table orders (id identity primary key, product int)");
        }
        return database;
    }

    private String browse() throws Exception {
        int product = core.compute(PAGE_MILLIS);
        try (Connection connection = database.getConnection();
                PreparedStatement query = connection.prepareStatement("select name from products where id = ?")) {
            query.setInt(1, product);
            try (ResultSet row = query.executeQuery()) {
                row.next();
                return row.getString(1);
            }
        }
    }

    private String search() throws Exception {
        core.compute(FORM_MILLIS);
        try (InputStream answer = search.resolve("/rank").toURL().openStream()) {
            return new String(answer.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Keeps its transaction open while the payment is confirmed: the usual way in which pools run dry. */
    private String checkout() throws Exception {
        int product = core.compute(FORM_MILLIS);
        try (Connection connection = database.getConnection();
                PreparedStatement insert = connection.prepareStatement("insert into orders (product) values (?)")) {
            connection.setAutoCommit(false);
            insert.setInt(1, product);
            insert.executeUpdate();
            Thread.sleep(PAYMENT_MILLIS / 2 + ThreadLocalRandom.current().nextInt(PAYMENT_MILLIS + 1));
            connection.commit();
            return "paid";
        }
    }
}
