package dev.headroom.benchmarks.accuracy;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Resource.Scheduling;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Draws the parts of random models. */
final class RandomModelParts {
    /** The workload of long requests, in the families that add one. */
    static final String LONG = "long";

    private final SplittableRandom random;

    RandomModelParts(long seed) {
        random = new SplittableRandom(seed);
    }

    double between(double low, double high) {
        return random.nextDouble(low, high);
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** Evenly spread over orders of magnitude. */
    double scale(double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    /** One to three workloads on a delay and two to four queues, the first of which has the given scheduling. */
    Model network(Scheduling scheduling) {
        Model model = Model.EMPTY.with("wire", Resource.of(Kind.DELAY));
        int queues = random.nextInt(2, 5);
        for (int q = 0; q < queues; q++) {
            Resource queue = Resource.of(Kind.QUEUE).withServers(oneOf(1, 1, 2, 4));
            model = model.with(
                    "q" + q, q == 0 ? queue.withScheduling(scheduling) : queue.withBackground(oneOf(0, 0, 0.2)));
        }
        boolean ranked = scheduling == Scheduling.PRIORITY || scheduling == Scheduling.WEIGHTED;
        int workloads = random.nextInt(ranked ? 2 : 1, 4);
        for (int w = 0; w < workloads; w++) {
            Work work = Work.NONE.with("wire", Demand.of(scale(0.005, 0.05)));
            for (int q = 0; q < queues; q++) {
                double visits = oneOf(1, 1, 2, 3);
                double servers = model.resource("q" + q).servers();
                Demand demand = Demand.of(visits, scale(0.01, q == 0 ? 0.1 : 0.05) * servers / visits);
                double variance = oneOf(0.25, 1, 1, 4) * demand.serviceTime() * demand.serviceTime();
                work = work.with(
                        "q" + q, q == 0 && scheduling == Scheduling.FCFS ? demand.withVariance(variance) : demand);
            }
            model = model.with(
                    "w" + w,
                    Workload.closed(1, 0).withWork(work).withPriority(w).withWeight(scale(1, 8)));
        }
        return model;
    }

    /** A network in which part of the work holds a pool or a lock, and in some a second one inside it. */
    Model holding(Kind kind) {
        Model model = network(Scheduling.PROCESSOR_SHARING)
                .with("outer", Resource.of(kind).withServers(kind == Kind.POOL ? oneOf(2, 3, 5, 10) : 1))
                .with("inner", Resource.of(kind).withServers(kind == Kind.POOL ? oneOf(2, 4) : 1));
        boolean second = random.nextInt(3) == 0;
        boolean sharedInside = kind == Kind.LOCK || random.nextBoolean();
        return model.mapWorkloads((name, workload) -> {
            double share = kind == Kind.POOL ? between(0.5, 1) : between(0.1, 0.5);
            Work held = workload.work()
                    .map((resource, demand) -> demand.times(sharedInside ? share : resource.equals("q1") ? 0 : 1));
            Work free = workload.work()
                    .map((resource, demand) -> demand.times(sharedInside ? 1 - share : resource.equals("q1") ? 1 : 0));
            Work extra =
                    Work.NONE.with("q0", Demand.of(scale(0.005, 0.03))).with("wire", Demand.of(scale(0.005, 0.03)));
            if (second && kind == Kind.LOCK) {
                return workload.withWork(free.holding("outer", held).holding("inner", extra));
            }
            return workload.withWork(free.holding("outer", second ? held.holding("inner", extra) : held));
        });
    }

    /** A network whose workloads all give way at the first queue to requests that take 5 to 50 times as long there. */
    Model preempted(Model network) {
        Model model = network.mapWorkloads((name, workload) -> workload.withPriority(0));
        Work urgent = Work.NONE.with("q0", Demand.of(scale(5, 50) * usualSeconds(model)));
        return model.with("q0", model.resource("q0").withScheduling(Scheduling.PRIORITY))
                .with(LONG, Workload.closed(1, 0).withWork(urgent).withPriority(1));
    }

    /** A network with pools or locks, whose holders share the first queue with requests that take 5 to 50 times as long there. */
    Model crowdedPool() {
        Model model = holding(random.nextBoolean() ? Kind.POOL : Kind.LOCK);
        Work slow = Work.NONE.with("q0", Demand.of(scale(5, 50) * usualSeconds(model)));
        return model.with(LONG, Workload.closed(1, 0).withWork(slow));
    }

    /** How often a workload comes beside the others. Long requests are so rare that they bring as much work as one of those. */
    static double frequency(Model model, String workload) {
        return workload.equals(LONG)
                ? usualSeconds(model) / model.workload(LONG).work().secondsAt("q0")
                : 1;
    }

    private static double usualSeconds(Model model) {
        return model.workload("w0").work().secondsAt("q0");
    }

    /** A processor, and three to six devices behind one or two links, which queue for a link or try again. */
    Model devices() {
        Model model = Model.EMPTY
                .with("cpu", Resource.of(Kind.QUEUE))
                .with("link", Resource.of(Kind.PATH).withBackground(oneOf(0, 0, 0.15)));
        Attachment attachment =
                Attachment.through(List.of("link"), between(0.1, 0.35)).withRetryDelay(oneOf(0, 0.004));
        if (random.nextInt(3) == 0) {
            model = model.with("spare", Resource.of(Kind.PATH));
            attachment = attachment.orThrough(List.of("spare")).withDynamic(random.nextBoolean());
        }
        Work work = Work.NONE.with("cpu", Demand.of(scale(0.01, 0.04)));
        for (int d = random.nextInt(3, 7); d > 0; d--) {
            model = model.with("d" + d, Resource.of(Kind.QUEUE).withAttachment(attachment));
            work = work.with("d" + d, Demand.of(oneOf(1, 2, 4), scale(0.008, 0.016)));
        }
        return model.with("w0", Workload.closed(1, 0).withWork(work));
    }

    /**
     * Three to six tasks on one to four hosts, each with two entries that call later tasks. They are either services
     * with thread pools, or as in the rendezvous paper: single threads, long second phases, clients that never rest.
     */
    Model tasks(boolean single) {
        Model model = Model.EMPTY;
        int hosts = random.nextInt(1, 5);
        Scheduling scheduling = single || random.nextBoolean() ? Scheduling.FCFS : Scheduling.PROCESSOR_SHARING;
        for (int h = 0; h < hosts; h++) {
            model = model.with(
                    "host" + h,
                    Resource.of(Kind.QUEUE).withScheduling(scheduling).withServers(single ? 1 : oneOf(1, 2, 4)));
        }
        int tasks = random.nextInt(3, 7);
        boolean geometric = single || random.nextBoolean();
        for (int t = 0; t < tasks; t++) {
            Task task = Task.on("host" + random.nextInt(hosts), single ? 1 : oneOf(1, 2, 4, 8, 20, 200));
            for (String kind : List.of("get", "put")) {
                Task.Phase first = phase(kind, t + 1, tasks, geometric);
                boolean late = single ? random.nextBoolean() : kind.equals("put") && random.nextInt(3) == 0;
                task = task.with(
                        kind + t,
                        late
                                ? Task.Entry.of(first, phase(kind, single ? t + 1 : tasks, tasks, geometric))
                                : Task.Entry.of(first));
            }
            model = model.with("s" + t, task);
        }
        for (int w = random.nextInt(single ? 2 : 1, single ? 4 : 3); w > 0; w--) {
            Task.Phase visit = phase(w == 1 ? "get" : "put", 0, single ? tasks : 1, geometric);
            model = model.with(
                            "client" + w,
                            Task.on("host" + random.nextInt(hosts), Double.POSITIVE_INFINITY)
                                    .with("visit" + w, Task.Entry.of(visit)))
                    .with("w" + w, Workload.closed(1, 0).withCalls("visit" + w, 1));
        }
        return model;
    }

    private Task.Phase phase(String kind, int firstCallee, int tasks, boolean geometric) {
        Map<String, Double> calls = new LinkedHashMap<>();
        for (int callee = firstCallee; callee < tasks; callee++) {
            if (callee == 0 || random.nextInt(5) < 2) {
                calls.put(kind + callee, oneOf(0.5, 1, 1, 2));
            }
        }
        return Task.Phase.of(scale(0.002, 0.02), oneOf(0, 0, 0, 0.01), calls).withGeometricCalls(geometric);
    }

    /** Gives the workloads 2 to 30 users each, thinking for so long that they offer half to 1.5 times the capacity. */
    Model loaded(Model model) {
        Model open =
                model.mapWorkloads((name, w) -> w.withIntensity(new Intensity.Open(0.01 * frequency(model, name))));
        double rate = 0.01 * Solver.analytically(open).capacity().loadFactor() * scale(0.5, 1.5);
        return model.mapWorkloads((name, workload) -> {
            double users = Math.round(scale(2, 30));
            return workload.withIntensity(
                    new Intensity.Closed(users, users / rate / frequency(model, name) * between(0.5, 1)));
        });
    }

    double oneOf(double... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
