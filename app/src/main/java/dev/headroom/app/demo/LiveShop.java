package dev.headroom.app.demo;

import dev.headroom.app.intake.PulledSources;
import dev.headroom.app.live.CloseableStack;
import dev.headroom.app.live.DataFolder;
import dev.headroom.app.live.InstanceSettings;
import dev.headroom.app.live.RunningInstance;
import dev.headroom.app.streams.StageName;
import dev.headroom.contracts.config.Config;
import dev.headroom.demo.PageMix;
import dev.headroom.demo.Shop;
import dev.headroom.demo.ShopTrafficGenerator;
import dev.headroom.ingest.source.Scraper;
import dev.headroom.ingest.source.SourceCredentials;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.solver.fleet.SystemView;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The demo's shop under load, with the real pipeline scraping it, on a broker whose data is thrown away afterwards. */
final class LiveShop implements AutoCloseable {
    static final String SYSTEM = "shop";

    private static final Duration SCRAPE_INTERVAL = Duration.ofMillis(500);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(250);
    private static final Duration WARM_UP = Duration.ofSeconds(1);

    private final CloseableStack started;
    private final ShopTrafficGenerator shoppers;
    private final RunningInstance instance;

    /** Opens the shop, and starts to watch it while this traffic runs. */
    static LiveShop open(InstanceSettings.Http http, PageMix mix, double requestsPerSecond)
            throws IOException, InterruptedException {
        CloseableStack started = new CloseableStack();
        try {
            return new LiveShop(started, http, mix, requestsPerSecond);
        } catch (IOException | InterruptedException | RuntimeException e) {
            started.close();
            throw e;
        }
    }

    private LiveShop(CloseableStack started, InstanceSettings.Http http, PageMix mix, double requestsPerSecond)
            throws IOException, InterruptedException {
        this.started = started;
        Path folder = Files.createTempDirectory("headroom-demo");
        started.add(() -> DataFolder.delete(folder));
        Shop shop = started.add(Shop.start());
        shoppers = started.add(new ShopTrafficGenerator(shop));
        shoppers.saturate(mix, WARM_UP);
        shoppers.send(mix, requestsPerSecond);
        List<Scraper> targets = Stream.of("web=" + shop.web(), "search=" + shop.search())
                .map(target -> Scraper.of(target, SourceCredentials.NONE, Duration.ofSeconds(2)))
                .toList();
        InstanceSettings.Inputs inputs = new InstanceSettings.Inputs(
                SeriesFilter.of(config()), PulledSources.scraping(targets, SCRAPE_INTERVAL));
        instance = started.add(RunningInstance.start(new InstanceSettings(
                () -> inputs,
                InstanceSettings.Kafka.EMBEDDED,
                EnumSet.allOf(StageName.class),
                http,
                List.of(),
                folder)));
    }

    private static Config config() throws IOException {
        try (InputStream text = Objects.requireNonNull(LiveShop.class.getResourceAsStream("headroom.yaml"))) {
            return Config.parse("headroom.yaml", new String(text.readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    ShopTrafficGenerator shoppers() {
        return shoppers;
    }

    RunningInstance instance() {
        return instance;
    }

    /** The system's view once it meets a condition, or as it is when patience runs out. */
    SystemView await(Predicate<SystemView> condition, Duration patience) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (System.nanoTime() < deadline && view().filter(condition).isEmpty()) {
            Thread.sleep(LOOK_INTERVAL.toMillis());
        }
        return view().orElseThrow(() -> new IOException("the pipeline gave no window in " + patience.toSeconds()
                + " s. " + String.join(" ", instance.unready())));
    }

    private Optional<SystemView> view() {
        return instance.fleet().system(SYSTEM);
    }

    @Override
    public void close() {
        started.close();
    }
}
