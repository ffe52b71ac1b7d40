package dev.headroom.benchmarks.pipeline;

import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Stage;
import dev.headroom.solver.project.ProjectionStage;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The heap that one system takes in the two stages whose state grows, until its history is full. One system is too small to weigh, so many
 * copies are resumed from its snapshots.
 */
public final class StateGrowth {
    private static final int COPIES = 500;
    private static final List<Duration> AGES = List.of(
            Duration.ofMinutes(40), Duration.ofDays(1), Duration.ofDays(14), Duration.ofDays(42), Duration.ofDays(56));

    private StateGrowth() {}

    public static void main(String[] arguments) {
        AgingSystem system = new AgingSystem(SingleSystemReplay.USUAL_START);
        Duration reached = Duration.ZERO;
        System.out.println(" days  model builder  solver service");
        for (Duration age : AGES) {
            system.advance(age.minus(reached));
            reached = age;
            System.out.printf(
                    "%5.2f  %10.0f kB  %11.0f kB%n",
                    age.toMinutes() / 1440.0,
                    kilobytes(ModelBuilder.FACTORY, system.builderSnapshot()),
                    kilobytes(ProjectionStage.FACTORY, system.solverSnapshot()));
        }
    }

    private static <I, O> double kilobytes(Stage.Factory<I, O> factory, byte[] snapshot) {
        // The first loads classes, which are no part of the state.
        factory.resume(AgingSystem.NAME, snapshot);
        long before = LiveHeap.bytes();
        List<Stage<I, O>> copies = Stream.generate(() -> factory.resume(AgingSystem.NAME, snapshot))
                .limit(COPIES)
                .toList();
        try {
            return (LiveHeap.bytes() - before) / 1000.0 / COPIES;
        } finally {
            Reference.reachabilityFence(copies);
        }
    }
}
