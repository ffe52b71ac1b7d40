package dev.headroom.benchmarks.outlook;

import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.curve.Rounding;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A seeded system of one to three workloads on a CPU and a disk, with daily and weekly cycles, growth and noise.
 *
 * <p>Growth is straight or compound. Each day has a level of its own that half persists into the next, and each window
 * has noise in its loads and its measurements.
 */
final class SeasonalSystem {
    static final Instant START = Instant.parse("2027-01-04T00:00:00Z");
    static final double DAY = 86_400;

    private final Random random;
    private final List<Pattern> patterns = new ArrayList<>();
    private final double dayNoise;
    private final int phase;
    private Model model;
    private double level;
    private int today = -1;

    private record Pattern(String name, double swing, double peakAt, double weekend, double growth, boolean compound) {
        double at(double day, int phase) {
            double cycle = 1 - swing + swing * Math.cos(2 * Math.PI * (day - peakAt));
            return cycle
                    * ((day + phase) % 7 >= 5 ? weekend : 1)
                    * (compound ? Math.exp(growth * day) : 1 + growth * day);
        }
    }

    /** At its first peaks the CPU is about 40% busy. */
    SeasonalSystem(long seed, boolean growing) {
        random = new Random(new SplittableRandom(seed).nextLong());
        dayNoise = between(0.01, 0.04);
        phase = random.nextInt(7);
        int workloads = 1 + random.nextInt(3);
        boolean compound = random.nextBoolean();
        double growth = growing ? (compound ? between(0.010, 0.017) : between(0.016, 0.028)) : 0;
        model = Model.EMPTY
                .with("cpu", Resource.of(Resource.Kind.QUEUE).withServers(8).withBackground(0.03))
                .with("disk", Resource.of(Resource.Kind.QUEUE));
        for (int w = 0; w < workloads; w++) {
            double demand = between(0.01, 0.05);
            double rate = 8 * between(0.3, 0.44) / workloads / demand;
            model = model.with(
                    "w" + w,
                    Workload.open(rate)
                            .withDemand("cpu", demand)
                            .withDemand("disk", between(0.1, 0.25) / workloads / rate));
            patterns.add(new Pattern(
                    "w" + w,
                    between(0.15, 0.45),
                    between(0.5, 0.65),
                    between(0.5, 1),
                    growth * between(0.8, 1.2),
                    compound));
        }
    }

    /** Windows must be asked for in order. */
    Window window(int index, int seconds) {
        double day = (index + 0.5) * seconds / DAY;
        if ((int) day > today) {
            today = (int) day;
            level = 0.5 * level + Math.sqrt(0.75) * dayNoise * random.nextGaussian();
        }
        Model loaded =
                at(day).mapWorkloads((name, w) -> w.withIntensity(w.intensity().times(Math.exp(level) * noise(0.04))));
        Performance means = Solver.means(loaded);
        Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
        means.workloads()
                .forEach((name, result) -> workloads.put(
                        name,
                        WorkloadReading.open(
                                result.throughput(), Rounding.orNull(result.responseTime() * noise(0.03)))));
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        model.resources()
                .forEach((name, resource) -> resources.put(
                        name,
                        ResourceReading.queue(
                                resource.servers(), means.resource(name).utilization() * noise(0.015))));
        Instant start = START.plusSeconds((long) index * seconds);
        return new Window(
                Window.VERSION,
                "seasonal",
                start,
                start.plusSeconds(seconds),
                workloads,
                resources,
                Map.of(),
                List.of(),
                Window.Faults.NONE,
                List.of(),
                List.of());
    }

    /** The day on which the load, without its noise, first saturates a growing system. */
    double saturationDay() {
        double day = 0;
        while (Solver.capacity(at(day)).loadFactor() > 1) {
            day += 1 / 24.0;
        }
        return day;
    }

    private Model at(double day) {
        Model loaded = model;
        for (Pattern pattern : patterns) {
            Workload workload = model.workload(pattern.name());
            loaded = loaded.with(
                    pattern.name(), workload.withIntensity(workload.intensity().times(pattern.at(day, phase))));
        }
        return loaded;
    }

    private double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    private double noise(double deviation) {
        return Math.exp(deviation * random.nextGaussian());
    }
}
