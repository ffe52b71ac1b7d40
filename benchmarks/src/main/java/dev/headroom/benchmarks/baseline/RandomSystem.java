package dev.headroom.benchmarks.baseline;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * A seeded system of known truth, at a load that keeps its busiest resource 25 to 45% busy.
 *
 * @param covers what a user would write in the configuration
 * @param mixSwing how far each workload's share wanders; 0 is a fixed mix
 */
record RandomSystem(Family family, Model truth, Map<String, List<String>> covers, double mixSwing) {
    /** Has no metric. */
    static final String NETWORK = "network";

    /** Has no metric either, where there is one. */
    static final String HIDDEN = "hidden";

    enum Family {
        TIERS,
        POOL,
        LOCK,
        PATH,
        CALL_GRAPH
    }

    static RandomSystem of(int seed) {
        return of(Family.values()[seed % Family.values().length], seed);
    }

    static RandomSystem of(Family family, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Model model = Model.EMPTY
                .with("web", cpu(random).withOverhead(seed % 2 == 0 ? 0 : random.nextDouble(-0.15, 0.15)))
                .with("db", cpu(random))
                .with(NETWORK, Resource.of(Kind.DELAY));
        Resource disk = Resource.of(Kind.QUEUE).withScheduling(Resource.Scheduling.FCFS);
        Resource attached = disk.withAttachment(Attachment.through(List.of("link"), random.nextDouble(0.3, 0.7)));
        model = switch (family) {
            case TIERS -> model.with("disk", disk);
            case POOL ->
                model.with("disk", disk).with("pool", Resource.of(Kind.POOL).withServers(random.nextInt(3, 9)));
            case LOCK -> model.with("disk", disk).with("lock", Resource.of(Kind.LOCK));
            case PATH ->
                model.with("link", Resource.of(Kind.PATH))
                        .with("disk", attached)
                        .with("disk2", attached);
            case CALL_GRAPH ->
                model.with("app", cpu(random))
                        .with("front", Task.on("web", 200))
                        .with("orders", Task.on("app", random.nextInt(4, 16)).withNetworkDelay(0.002))
                        .with("store", Task.on("db", random.nextInt(4, 16)).withNetworkDelay(0.001));
        };
        int workloads = random.nextInt(1, 5);
        for (int c = 0; c < workloads; c++) {
            model = withWorkload(model, family, "route" + c, random);
        }
        double fills = Solver.analytically(model).capacity().loadFactor();
        Map<String, List<String>> covers =
                Map.of("pool", List.of("db", "disk"), "lock", List.of("disk"), "link", List.of("disk", "disk2"));
        return new RandomSystem(
                family, model.atLoad(fills * random.nextDouble(0.25, 0.45)), covers, random.nextInt(4) == 0 ? 0 : 0.35);
    }

    RandomSystem with(Model other) {
        return new RandomSystem(family, other, covers, mixSwing);
    }

    /** Whether the web tier's demands change a little with load, as real ones do. */
    boolean bends() {
        return truth.resource("web").overhead() != 0;
    }

    /** The true seconds that a request asks of a resource at the usual load, leaving out any waiting. */
    double demand(String workload, String resource) {
        Workload asking = truth.workload(workload);
        Work held = asking.work().holding().get(resource);
        if (held != null) {
            return held.demands().values().stream().mapToDouble(Demand::seconds).sum();
        }
        Attachment attachment = family == Family.PATH ? truth.resource("disk").attachment() : null;
        if (attachment != null && resource.equals("link")) {
            return attachment.transferShare() * (demand(workload, "disk") + demand(workload, "disk2"));
        }
        double overhead = truth.resource(resource).overhead();
        double stretch = overhead == 0
                ? 1
                : 1 + overhead * Solver.means(truth).resource(resource).utilization();
        return stretch * (asking.work().secondsAt(resource) + through(asking.calls(), resource));
    }

    private double through(Map<String, Double> calls, String resource) {
        double seconds = 0;
        for (Task task : truth.tasks().values()) {
            for (Map.Entry<String, Task.Entry> entry : task.entries().entrySet()) {
                double count = calls.getOrDefault(entry.getKey(), 0.0);
                Task.Phase phase = entry.getValue().phases().get(0);
                double own = task.processor().equals(resource) ? phase.demand() : 0;
                seconds += count == 0 ? 0 : count * (own + through(phase.calls(), resource));
            }
        }
        return seconds;
    }

    private static Model withWorkload(Model model, Family family, String name, SplittableRandom random) {
        Workload workload = Workload.open(random.nextDouble(0.3, 1));
        Work web = Work.NONE.with("web", about(0.03, random));
        Demand db = about(0.015, random);
        Demand disk = about(0.008, random);
        Demand network = about(0.02, random);
        Work plain = web.with("db", db).with("disk", disk).with(NETWORK, network);
        Work inPool = Work.NONE.with("db", db).with("disk", disk).with(NETWORK, network.times(3));
        Work inLock = Work.NONE.with("disk", disk).with(NETWORK, network.times(0.5));
        return switch (family) {
            case TIERS -> model.with(name, workload.withWork(plain));
            case POOL -> model.with(name, workload.withWork(web.holding("pool", inPool)));
            case LOCK -> model.with(name, workload.withWork(web.with("db", db).holding("lock", inLock)));
            case PATH ->
                model.with(
                        name,
                        workload.withWork(plain.with("disk", disk.times(2)).with("disk2", about(0.016, random))));
            case CALL_GRAPH -> {
                Model layered = withEntry(model, "store", name, Map.of(), random);
                layered =
                        withEntry(layered, "orders", name, Map.of("store/" + name, random.nextDouble(0.5, 3)), random);
                layered =
                        withEntry(layered, "front", name, Map.of("orders/" + name, random.nextDouble(0.5, 2)), random);
                yield layered.with(name, workload.withCalls("front/" + name, 1));
            }
        };
    }

    private static Model withEntry(
            Model model, String task, String workload, Map<String, Double> calls, SplittableRandom random) {
        Task.Phase phase = Task.Phase.of(
                about(0.015, random).seconds(), about(0.02, random).seconds(), calls);
        return model.with(
                task,
                Objects.requireNonNull(model.tasks().get(task)).with(task + "/" + workload, Task.Entry.of(phase)));
    }

    private static Resource cpu(SplittableRandom random) {
        return Resource.of(Kind.QUEUE).withServers(1 << random.nextInt(3)).withBackground(random.nextDouble(0.06));
    }

    /** From a third of the given seconds to three times as many. */
    private static Demand about(double seconds, SplittableRandom random) {
        return Demand.of(seconds * Math.pow(3, random.nextDouble(-1, 1)));
    }
}
