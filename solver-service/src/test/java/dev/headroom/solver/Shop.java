package dev.headroom.solver;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Objective;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.TrafficEvent;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.change.ModelModifications;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.project.ProjectionStage;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A shop whose baseline is the truth, give or take a tenth, and whose windows are what the truth gives. */
public final class Shop {
    public static final Instant START = Instant.parse("2027-01-04T00:00:00Z");
    public static final String SCRIPT = "<script>document.title='run'</script>";

    /** At load 1 the CPU is 40% busy and the disk 25%. */
    public static final Model MODEL = ModelFile.parse("shop", """
            version: 1
            resources:
              cpu: {servers: 4}
              disk: {scheduling: fcfs}
              network: {kind: delay}
              pool: {kind: pool, size: 20}
            workloads:
              browse: {arrivalRate: 60, demands: {cpu: 0.02, network: 0.01}}
              "%s": {arrivalRate: 10, demands: {cpu: 0.04}, holding: {pool: {disk: 0.025}}}
            """.formatted(SCRIPT));

    /** At load 1 the CPU is 30% busy, and a lock is held for a part of that time. */
    public static final Model LOCKED = ModelFile.parse("shop", """
            version: 1
            resources: {cpu: {}, "<i>ledger": {kind: lock}}
            workloads:
              browse: {arrivalRate: 10, demands: {cpu: 0.025}, holding: {"<i>ledger": {cpu: 0.005}}}
            """);

    public Model truth = MODEL;
    public Model believed = MODEL;
    public Assessment.Status status = Assessment.Status.VALIDATED;
    public int revision = 1;
    public int windowSeconds = 60;
    public double peakThroughput = 70;
    public Objective objective = new Objective(null, 0.2, null);
    public List<Assessment.Drift> drifts = List.of();
    public List<TrafficEvent> events = List.of();
    public Instant now = START;
    public final Stage<Assessment, Projection> stage;
    private final String name;

    public Shop(String name) {
        this.name = name;
        stage = ProjectionStage.FACTORY.resume(name, null);
    }

    public Shop(String name, Model model) {
        this(name);
        truth = model;
        believed = model;
    }

    /** The last projection after some windows at a load. */
    public Projection run(double load, int windows) {
        Projection last = null;
        for (int i = 0; i < windows; i++) {
            last = stage.accept(next(load)).get(0);
        }
        return last;
    }

    /** A month of hours with a daily cycle and growth, which ends at its peak near load 1.7. */
    public Projection grow() {
        windowSeconds = 3600;
        Projection last = null;
        for (int hour = 0; hour <= 28 * 24; hour++) {
            revision = 1 + hour / 200;
            believed = ModelModifications.faster(MODEL, "cpu", 1 + 0.01 * (4 - revision));
            last = run((1 + hour / 960.0) * (0.7 + 0.3 * Math.cos(hour * Math.PI / 12)), 1);
        }
        return last;
    }

    public Assessment next(double load) {
        Model model = truth.atLoad(load);
        Performance means = Solver.means(model);
        Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
        means.workloads().forEach((w, result) -> {
            Double users = model.workload(w).intensity() instanceof Intensity.Closed closed ? closed.users() : null;
            workloads.put(
                    w,
                    new WorkloadReading(
                            result.throughput(),
                            Rounding.orNull(result.responseTime()),
                            List.of(),
                            users,
                            null,
                            w.equals("browse") ? objective : null,
                            null));
        });
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        model.resources()
                .forEach((r, resource) -> resources.put(
                        r,
                        ResourceReading.queue(
                                resource.servers(), means.resource(r).utilization())));
        Window window = new Window(
                1,
                name,
                now,
                now.plusSeconds(windowSeconds),
                workloads,
                resources,
                Map.of(),
                List.of(),
                Window.Faults.NONE,
                events,
                List.of());
        now = window.end();
        boolean none = status == Assessment.Status.NONE;
        Assessment assessment = new Assessment(
                1,
                name,
                window,
                status,
                none ? List.of("4 of 10 windows so far.") : List.of(),
                none ? null : baseline(believed.atLoad(load)),
                drifts);
        drifts = List.of();
        return assessment;
    }

    private Baseline baseline(Model model) {
        Map<String, Estimate> limits = new LinkedHashMap<>();
        Solver.capacity(model).limits().stream()
                .filter(limit -> Double.isFinite(limit.loadFactor()))
                .forEach(limit -> limits.put(limit.resource(), roughly(limit.loadFactor())));
        Map<String, Map<String, Estimate>> demands = new LinkedHashMap<>();
        model.workloads()
                .forEach((w, workload) -> workload.work()
                        .forEach((r, demand) -> demands.computeIfAbsent(w, key -> new LinkedHashMap<>())
                                .put(r, roughly(demand.seconds()))));
        return new Baseline(
                revision,
                now,
                100,
                model,
                Map.of(),
                demands,
                limits,
                peakThroughput,
                List.of(new Baseline.Check("response time", "browse", 0.08, 0.3)),
                Map.of("incident", 3),
                new Baseline.Confidence(
                        peakThroughput, 0.8, List.of("cpu has been seen at up to 40% busy."), null, false));
    }

    private static Estimate roughly(double value) {
        return new Estimate(value, 0.9 * value, 1.1 * value);
    }

    /** The same, with nothing measured in its window. */
    public static Assessment emptied(Assessment full) {
        Window window = new Window(
                1,
                "shop",
                full.window().start(),
                full.window().end(),
                Map.of(),
                Map.of(),
                Map.of(),
                List.of(),
                Window.Faults.NONE,
                List.of(),
                List.of());
        return new Assessment(1, "shop", window, full.status(), List.of(), full.baseline(), List.of());
    }
}
