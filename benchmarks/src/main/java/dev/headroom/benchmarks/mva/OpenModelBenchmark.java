package dev.headroom.benchmarks.mva;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What a fit and a live projection pay for a typical baseline: open workloads, a pool, and a lock inside it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class OpenModelBenchmark {
    private final Model model = ModelFile.parse("baseline", """
            resources:
              web: {servers: 4, background: 0.05}
              db: {servers: 2}
              disk: {scheduling: fcfs}
              net: {kind: delay}
              pool: {kind: pool, size: 10}
              row: {kind: lock}
            workloads:
              browse: {arrivalRate: 40, demands: {web: 18ms}, holding: {pool: {db: 6ms, disk: 2ms, net: 50ms}}}
              search: {arrivalRate: 15, demands: {web: 40ms}, holding: {pool: {db: 20ms, net: 50ms}}}
              order: {arrivalRate: 8, demands: {web: 30ms}, holding: {pool: {db: 10ms, row: {disk: 8ms, net: 5ms}}}}
            """);

    @Benchmark
    public Performance means() {
        return Solver.means(model);
    }

    @Benchmark
    public Solution withCapacityAndPercentiles() {
        return Solver.analytically(model);
    }
}
