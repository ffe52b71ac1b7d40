package dev.headroom.queueing;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Resource.Scheduling;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded models without tasks, from everyday ones to the far ends of what a file may say. */
final class RandomModels {
    private final SplittableRandom random;
    private final double decades;

    /** Times and counts spread over so many powers of ten, up and down. */
    RandomModels(long seed, double decades) {
        this.random = new SplittableRandom(seed);
        this.decades = decades;
    }

    /** Closed workloads with whole users, on queues that share equally. */
    Model separable(int workloads, int mostServers) {
        Model model = Model.EMPTY;
        for (int k = random.nextInt(2, 6); k > 0; k--) {
            model = model.with("r" + k, Resource.of(Kind.QUEUE).withServers(random.nextInt(1, mostServers + 1)));
        }
        for (int c = 0; c < workloads; c++) {
            Workload workload = Workload.closed(random.nextInt(1, 12), random.nextBoolean() ? 0 : around(1));
            for (String resource : model.resources().keySet()) {
                workload = workload.withDemand(resource, around(0.1));
            }
            model = model.with("w" + c, workload);
        }
        return model;
    }

    /** Any mix of workloads, scheduling, pools, locks and calibration; it may be overloaded. */
    Model anything() {
        Model model = Model.EMPTY.with("delay", Resource.of(Kind.DELAY));
        for (int k = random.nextInt(1, 4); k > 0; k--) {
            model = model.with("queue" + k, queue());
        }
        List<String> served = List.copyOf(model.resources().keySet());
        model = model.with(
                        "pool",
                        Resource.of(Kind.POOL)
                                .withServers(count(5))
                                .withBackground(rarely(0.3, 0))
                                .withScheduling(scheduling()))
                .with("lock", Resource.of(Kind.LOCK).withQueueing(rarely(0.5, 1)));
        boolean holds = random.nextBoolean();
        boolean calibrated = random.nextInt(3) == 0;
        int kinds = random.nextInt(3);
        for (int c = random.nextInt(1, 4); c > 0; c--) {
            Work locked =
                    holds && random.nextBoolean() ? Work.NONE.holding("lock", work(served, calibrated)) : Work.NONE;
            Work work = holds && random.nextBoolean()
                    ? Work.NONE.holding("pool", work(served, calibrated).plus(locked))
                    : locked;
            boolean open = kinds == 0 || (kinds == 1 && random.nextBoolean());
            Workload workload = open
                    ? Workload.open(rarely(0, around(1)))
                    : Workload.closed(rarely(0, count(6)), random.nextBoolean() ? 0 : around(1));
            model = model.with(
                    "w" + c,
                    workload.withWork(work.plus(work(served, calibrated)))
                            .withPriority(random.nextInt(2))
                            .withWeight(around(1)));
        }
        return model;
    }

    /** The same, with one what-if on one workload. */
    Model withWhatIf() {
        Model model = anything();
        Workload workload = model.workload("w1");
        String processor = workload.work().demands().keySet().iterator().next();
        Effect effect = switch (random.nextInt(5)) {
            case 0 ->
                new Effect.Retries(10 + around(200), random.nextInt(5), 2, random.nextDouble(), rarely(around(0.1), 0));
            case 1 ->
                new Effect.Paging(
                        around(100),
                        List.of(new Effect.Lifetime(10, 0.01), new Effect.Lifetime(50, 0.1)),
                        processor,
                        "queue1",
                        around(0.01));
            case 2 ->
                new Effect.Profile(List.of(new Effect.Period(1, rarely(0, 0.5)), new Effect.Period(2, around(1))));
            default ->
                workload.work().holding().containsKey("pool")
                        ? new Effect.Swapping("pool", "queue1", around(0.05))
                        : workload.intensity() instanceof Intensity.Open
                                ? new Effect.Window(3)
                                : new Effect.Goal(around(2));
        };
        return model.with("w1", workload.with(effect));
    }

    private Resource queue() {
        Resource queue = Resource.of(Kind.QUEUE)
                .withScheduling(scheduling())
                .withBackground(rarely(random.nextDouble(0.9), 0))
                .withOverhead(rarely(random.nextDouble(-0.5, 2), 0));
        return switch (random.nextInt(4)) {
            case 0 -> queue.withServers(count(4));
            case 1 -> queue.withSpeedup(List.of(1.0, random.nextDouble(1, 2), random.nextDouble(0.5, 3)));
            default -> queue;
        };
    }

    private Scheduling scheduling() {
        return random.nextBoolean() ? Scheduling.PROCESSOR_SHARING : Scheduling.values()[random.nextInt(4)];
    }

    private Work work(List<String> served, boolean calibrated) {
        Work work = Work.NONE;
        while (work.demands().isEmpty() || random.nextBoolean()) {
            double time = around(0.05);
            Demand demand = Demand.of(random.nextBoolean() ? 1 : random.nextDouble(0.1, 5), time)
                    .withVariance(time * time * rarely(random.nextInt(4), 1));
            work = work.with(
                    served.get(random.nextInt(served.size())),
                    calibrated
                            ? demand.withQueueing(rarely(0, random.nextDouble(2)))
                                    .withAwaited(rarely(0.5, 1))
                            : demand);
        }
        return work;
    }

    private double around(double typical) {
        return typical * Math.pow(10, random.nextDouble(-decades, decades));
    }

    private double count(double typical) {
        double count = around(typical);
        return random.nextInt(4) == 0 ? count : Math.ceil(count);
    }

    private double rarely(double rare, double usual) {
        return random.nextInt(6) == 0 ? rare : usual;
    }
}
