package dev.headroom.benchmarks.mva;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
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
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The separable core against the textbook. Run as a program, it prints the ratios of their best iterations. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 10, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class MvaBenchmark {
    @Param
    public BenchmarkNetwork network = BenchmarkNetwork.EXACT_ONE_CLASS;

    private double[][] demands = new double[0][];

    @Setup
    public void draw() {
        demands = network.demands();
    }

    @Benchmark
    public double headroom() {
        return network.headroom(demands);
    }

    @Benchmark
    public double textbook() {
        return network.textbook(demands);
    }

    public static void main(String[] arguments) throws RunnerException {
        for (BenchmarkNetwork network : BenchmarkNetwork.values()) {
            double headroom = best("headroom", network);
            double textbook = best("textbook", network);
            System.out.printf(
                    Locale.ROOT,
                    "%-20s %9.3f ms, textbook %9.3f ms: %5.1f times as fast%n",
                    network,
                    headroom,
                    textbook,
                    textbook / headroom);
        }
    }

    private static double best(String solver, BenchmarkNetwork network) throws RunnerException {
        RunResult result = new Runner(new OptionsBuilder()
                        .include("MvaBenchmark." + solver)
                        .param("network", network.name())
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
        return result.getPrimaryResult().getStatistics().getMin();
    }
}
