package dev.headroom.benchmarks.baseline;

import dev.headroom.app.replay.Chain;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes a third of a simulated system's capacity, and asks whether {@code CapacityDrop} names the cause in time. The arguments are the
 * number of systems for each cause and the first seed.
 */
public final class DropStudy {
    private static final int STEADY_WINDOWS = 120;
    private static final int PROMPTLY = 15;
    private static final double LEFT = 2.0 / 3;

    /** The causes that the alerts gave: before the drop, within 15 windows of it, and within 45. */
    record Outcome(List<String> before, List<String> promptly, List<String> eventually) {}

    private DropStudy() {}

    public static void main(String[] arguments) {
        int systems = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 34;
        int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
        for (String cause : List.of("servers", "background", "demand")) {
            List<Outcome> all = IntStream.range(first, first + systems)
                    .mapToObj(seed -> drop(cause, seed))
                    .toList();
            System.out.printf(
                    "%s: of %d, %d named within %d windows, %d named later, %d reported under another cause, %d with an alert before the drop%n",
                    cause,
                    systems,
                    all.stream().filter(one -> one.promptly().contains(cause)).count(),
                    PROMPTLY,
                    all.stream()
                            .filter(one -> !one.promptly().contains(cause)
                                    && one.eventually().contains(cause))
                            .count(),
                    all.stream()
                            .filter(one -> !one.eventually().isEmpty()
                                    && !one.eventually().contains(cause))
                            .count(),
                    all.stream().filter(one -> !one.before().isEmpty()).count());
        }
    }

    static Outcome drop(String cause, int seed) {
        RandomSystem system = RandomSystem.of(RandomSystem.Family.TIERS, seed);
        String bottleneck = Solver.capacity(system.truth()).bottleneck().orElseThrow();
        Resource original = system.truth().resource(bottleneck);
        Model tripled =
                slower(system.truth(), bottleneck, 3).with(bottleneck, original.withServers(3 * original.servers()));
        Model before = tripled.atLoad(0.35 * Solver.capacity(tripled).loadFactor());
        Resource resource = before.resource(bottleneck);
        Model after = switch (cause) {
            case "servers" -> before.with(bottleneck, resource.withServers(2 * original.servers()));
            case "background" ->
                before.with(bottleneck, resource.withBackground(1 - LEFT * (1 - resource.background())));
            default -> slower(before, bottleneck, 1 / LEFT);
        };
        Recorder recorder = new Recorder(system.with(before), seed);
        Chain chain = new Chain();
        List<String> early = causes(chain, recorder, STEADY_WINDOWS);
        recorder.restart(after, ~seed);
        List<String> soon = causes(chain, recorder, PROMPTLY);
        List<String> late = causes(chain, recorder, 2 * PROMPTLY);
        return new Outcome(early, soon.subList(early.size(), soon.size()), late.subList(early.size(), late.size()));
    }

    private static Model slower(Model model, String resource, double factor) {
        return model.mapWorkloads((name, workload) -> workload.withWork(
                workload.work().map((at, demand) -> at.equals(resource) ? demand.times(factor) : demand)));
    }

    /** Those of all drops so far, oldest first, after some more windows. */
    private static List<String> causes(Chain chain, Recorder recorder, int windows) {
        IntStream.range(0, windows).forEach(window -> chain.accept(recorder.next()));
        return chain.fleet().systems().get(0).alerts().stream()
                .filter(alert -> alert.name() == Alert.Name.CAPACITY_DROP)
                .sorted(Comparator.comparing(Alert::startsAt))
                .map(alert -> alert.labels().getOrDefault("cause", ""))
                .toList();
    }
}
