package dev.headroom.app.demo;

import dev.headroom.app.live.InstanceSettings;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.demo.PageMix;
import dev.headroom.solver.fleet.SystemView;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** The demo's story: learn the shop on everyday traffic, start a sale, and watch the bottleneck move. */
public final class DemoScenario {
    private static final double REQUESTS_PER_SECOND = 45;
    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static final Duration TIME_TO_READ = Duration.ofSeconds(10);

    private DemoScenario() {}

    /** Returns whether the shift was seen. With {@code stay}, the shop then runs on until the thread is interrupted. */
    public static boolean run(InstanceSettings.Http http, boolean stay, PrintWriter out)
            throws IOException, InterruptedException {
        out.println("Starting a real shop (two processes and a database), a Kafka broker and the pipeline...");
        try (LiveShop shop = LiveShop.open(http, PageMix.EVERYDAY, REQUESTS_PER_SECOND)) {
            String kafka = shop.instance().cluster().address();
            out.println("\n  Dashboard  " + shop.instance().address());
            out.println("  Topics     kcat -C -b " + kafka + " -t " + Topics.PROJECTIONS);
            out.println("\nShoppers are mostly browsing. Headroom sees only the shop's metrics, in 2 s windows.");
            out.println("\nFirst projection: "
                    + shop.await(view -> view.projection().capacity() != null, PATIENCE)
                            .headline());
            out.println("\n"
                    + shop.await(view -> view.projection().validated(), PATIENCE)
                            .summary());
            Thread.sleep(TIME_TO_READ.toMillis());

            out.println("A sale starts: as many requests as before, but most are now checkouts.");
            shop.shoppers().send(PageMix.SALE, REQUESTS_PER_SECOND);
            SystemView after = shop.await(DemoScenario::shifted, PATIENCE);
            out.println("\n" + after.summary());
            if (!shifted(after)) {
                out.println("No BottleneckShift fired. The shop needs most of a core to itself; is this machine busy?");
            }
            if (stay) {
                out.println("The shop keeps running, so try the what-if controls at "
                        + shop.instance().address() + ". Ctrl-C stops everything.");
                new CountDownLatch(1).await();
            }
            return shifted(after);
        }
    }

    private static boolean shifted(SystemView view) {
        return view.alerts().stream().anyMatch(alert -> alert.name() == Alert.Name.BOTTLENECK_SHIFT);
    }
}
