package dev.headroom.benchmarks.baseline;

import dev.headroom.app.replay.OfflinePipeline;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Takes a third of a simulated system's capacity, and asks whether {@code CapacityDrop} names the cause in time. Until then the
 * traffic follows the day, wanders and has bursts, and any alert is a false one. The arguments are the number of systems, the first seed
 * and the steady hours of each.
 */
public final class DropStudy {
    private static final List<String> CAUSES = List.of("servers", "background", "demand");
    private static final int WINDOWS_A_LOAD = 10;
    private static final int PROMPTLY = 15;
    private static final double LEFT = 2.0 / 3;

    /** The alerts before the drop, and the causes that were given within 15 windows of it and within 45. */
    record Outcome(List<String> before, List<String> promptly, List<String> eventually) {}

    private DropStudy() {}

    public static void main(String[] arguments) {
        int systems = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 102;
        int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
        int hours = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 24;
        List<String> falseAlerts = new ArrayList<>();
        for (String cause : CAUSES) {
            List<Outcome> all = IntStream.range(first, first + systems)
                    .filter(seed -> seed % CAUSES.size() == CAUSES.indexOf(cause))
                    .mapToObj(seed -> drop(cause, seed, hours))
                    .toList();
            all.forEach(one -> falseAlerts.addAll(one.before()));
            System.out.printf(
                    "%s: of %d, %d named within %d windows, %d named later, %d reported under another cause, %d with an alert before the drop%n",
                    cause,
                    all.size(),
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
        System.out.printf(
                "%d false alerts in %.0f steady days: %s%n", falseAlerts.size(), systems * hours / 24.0, falseAlerts);
    }

    static Outcome drop(String cause, int seed, int hours) {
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
        SimulatedWindows recorder = new SimulatedWindows(system.with(before), seed);
        OfflinePipeline pipeline = new OfflinePipeline();
        Random random = new Random(seed);
        double wander = 0;
        for (int minute = 60 * hours; minute > 0; minute -= WINDOWS_A_LOAD) {
            wander = 0.9 * wander + 0.04 * random.nextGaussian();
            double burst = random.nextDouble() < 0.02 ? 1.3 : 1;
            recorder.restart(
                    before.atLoad((0.7 + 0.3 * Math.cos(2 * Math.PI * minute / (24 * 60))) * Math.exp(wander) * burst),
                    random.nextInt());
            IntStream.range(0, WINDOWS_A_LOAD).forEach(window -> pipeline.accept(recorder.next()));
        }
        List<String> early = causes(pipeline, recorder, 0);
        List<String> raised = pipeline.fleet().systems().get(0).alerts().stream()
                .map(alert -> seed + " " + alert.name().title())
                .toList();
        recorder.restart(after, ~seed);
        List<String> soon = causes(pipeline, recorder, PROMPTLY);
        List<String> late = causes(pipeline, recorder, 2 * PROMPTLY);
        return new Outcome(raised, soon.subList(early.size(), soon.size()), late.subList(early.size(), late.size()));
    }

    private static Model slower(Model model, String resource, double factor) {
        return model.mapWorkloads((name, workload) -> workload.withWork(
                workload.work().map((at, demand) -> at.equals(resource) ? demand.times(factor) : demand)));
    }

    /** Those of all drops so far, oldest first, after some more windows. */
    private static List<String> causes(OfflinePipeline pipeline, SimulatedWindows recorder, int windows) {
        IntStream.range(0, windows).forEach(window -> pipeline.accept(recorder.next()));
        return pipeline.fleet().systems().get(0).alerts().stream()
                .filter(alert -> alert.name() == Alert.Name.CAPACITY_DROP)
                .sorted(Comparator.comparing(Alert::startsAt))
                .map(alert -> alert.labels().getOrDefault("cause", ""))
                .toList();
    }
}
