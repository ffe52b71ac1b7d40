package dev.headroom.builder;

import dev.headroom.builder.evidence.ModelledWorkloads;
import dev.headroom.builder.evidence.ReplicaShares;
import dev.headroom.builder.evidence.RetainedWindows;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.evidence.WindowObservation;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One whole refit of 20 workloads on 50 resources: demands, calibration, the twin and its validation. It lives in the
 * builder's package because a refit is no public operation.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 10, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class RefitBenchmark {
    private static final int WORKLOADS = 20;
    private static final int RESOURCES = 50;

    @Param({"400", "1000", "4000"})
    public int windows;

    private RetainedWindows evidence = new RetainedWindows(0);
    private @Nullable Window last;

    @Setup
    public void record() {
        Random random = new Random(1);
        double[][] demands = new double[RESOURCES][];
        Arrays.setAll(
                demands,
                k -> random.doubles(WORKLOADS)
                        .map(u -> u < 0.3 ? 0 : 0.002 * u * u)
                        .toArray());
        evidence = new RetainedWindows(windows);
        for (int i = 0; i < windows; i++) {
            double load = 25 * (1 + 0.5 * Math.sin(i / 17.0));
            last = window(i, random.doubles(WORKLOADS, 0.6 * load, 1.4 * load).toArray(), demands, random);
            evidence.add(
                    last.end(),
                    last.seconds(),
                    WindowObservation.of(last, ModelledWorkloads.EMPTY.after(last), ReplicaShares.NONE));
        }
    }

    @Benchmark
    public Object refit() {
        WindowHistory history = evidence.history();
        return LearnedBaseline.fit(
                SystemStructure.of(Objects.requireNonNull(last), history), history, SaturationPrior.FITTED, 1);
    }

    private static Window window(int minute, double[] throughput, double[][] demands, Random random) {
        double[] times = new double[WORKLOADS];
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        for (int k = 0; k < RESOURCES; k++) {
            double[] asked = demands[k];
            double utilization = 0.02 + Statistics.dot(asked, throughput);
            Arrays.setAll(times, c -> times[c] + asked[c] / (1 - utilization));
            resources.put("resource" + k, ResourceReading.queue(1, utilization * (1 + 0.03 * random.nextGaussian())));
        }
        Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
        for (int c = 0; c < WORKLOADS; c++) {
            workloads.put(
                    "route" + c, WorkloadReading.open(throughput[c], times[c] * (1 + 0.05 * random.nextGaussian())));
        }
        Instant start = Instant.ofEpochSecond(60L * minute);
        return new Window(
                Window.VERSION,
                "large",
                start,
                start.plusSeconds(60),
                workloads,
                resources,
                Map.of(),
                List.of(),
                Window.Faults.NONE,
                List.of(),
                List.of());
    }
}
