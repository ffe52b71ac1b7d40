package dev.headroom.app.demo;

import dev.headroom.app.live.InstanceSettings;
import dev.headroom.demo.PageMix;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.solver.fleet.SystemView;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;

/** Holds a prediction against the truth: learns the shop at light load, then overloads it and measures. */
public final class DemoAccuracyTrial {
    private static final double TOLERANCE = 0.1;
    private static final Duration LEARNING = Duration.ofSeconds(90);
    private static final Duration OVERLOAD = Duration.ofSeconds(25);

    private record Case(PageMix mix, double requestsPerSecond, String limit) {}

    private static final List<Case> CASES =
            List.of(new Case(PageMix.EVERYDAY, 38, "web-cpu"), new Case(PageMix.SALE, 27, "db-pool"));

    private DemoAccuracyTrial() {}

    /** Returns whether, in each case, capacity was within 10% and the bottleneck was the true one. */
    public static boolean run(InstanceSettings.Http http, PrintWriter out) throws IOException, InterruptedException {
        boolean held = true;
        for (Case each : CASES) {
            out.println("Learning the shop's " + SpellingSuggestions.word(each.mix()) + " traffic for "
                    + LEARNING.toSeconds() + " s, then overloading it...");
            try (LiveShop shop = LiveShop.open(http, each.mix(), each.requestsPerSecond())) {
                held &= judge(each, shop, out);
            }
        }
        return held;
    }

    private static boolean judge(Case each, LiveShop shop, PrintWriter out) throws IOException, InterruptedException {
        SystemView view = shop.await(never -> false, LEARNING);
        Model learned = view.projection().model();
        if (learned == null) {
            out.println("  " + view.headline());
            return false;
        }
        // Capacity depends on the mix, so it is asked for at the one that the overload will have.
        List<String> rates = each.mix().byPage().entrySet().stream()
                .map(page ->
                        "workloads." + page.getKey() + ".arrivalRate=" + page.getValue() * each.requestsPerSecond())
                .toList();
        Capacity predicted = Solver.solve(ModelFile.change(learned, rates)).capacity();
        String bottleneck = predicted.bottleneck().orElse("nothing");
        double measured = shop.shoppers().saturate(each.mix(), OVERLOAD);
        double error = predicted.throughput() / measured - 1;
        out.printf(
                "  learned    at %.0f%% of saturation on average, %.0f%% at most; the baseline is %s%n",
                100 * each.requestsPerSecond() / measured,
                100 * view.projection().baseline().peakThroughput() / measured,
                SpellingSuggestions.word(view.projection().baseline().status()));
        out.printf("  predicted  %.1f requests/s, limited by %s%n", predicted.throughput(), bottleneck);
        out.printf(
                "  measured   %.1f requests/s, limited by %s: an error of %+.1f%%%n",
                measured, each.limit(), 100 * error);
        return Math.abs(error) <= TOLERANCE && each.limit().equals(bottleneck);
    }
}
