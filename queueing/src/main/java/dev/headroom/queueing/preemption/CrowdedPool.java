package dev.headroom.queueing.preemption;

import dev.headroom.queueing.distribution.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The line for a pool or lock whose holders share a queue with a crowd of open requests that do not hold it. While many of those are there, holders
 * are so slow that the pool is overloaded. The longer such requests are, the longer that lasts, however light the mean load is. A full pool in turn
 * leaves less of the queue to the crowd, which makes it last.
 *
 * <p>The number at the pool and the size of the crowd are solved together, as a {@link ModulatedQueue}. Loads are seconds of demand per second.
 *
 * @param held the holders' load at the queue
 * @param elsewhere the mean number of holders who are at other resources
 * @param load the crowd's
 * @param seconds the mean demand of the crowd's requests, weighted by their load
 * @param room what the background and other pools leave for both
 * @param fastest the most that one request gets
 */
public record CrowdedPool(
        double slots, double held, double elsewhere, double load, double seconds, double room, double fastest) {
    private static final int LARGEST_CROWD = 2000;
    private static final double NEGLIGIBLE = 1e-7;

    /** A Poisson count lies so many standard deviations above its mean about as seldom. */
    private static final double DEVIATIONS = 5;

    /** Larger crowds are solved in about so many groups, and larger pools for so many batches of holders. */
    private static final int MOST_GROUPS = 20;

    private static final int MOST_LEVELS = 32;

    /** Nearer to capacity, the wait is in inverse proportion to what is spare. */
    private static final double LEAST_SPARE = 1e-4;

    /** The sizes of crowd from {@code first} to before {@code end}. */
    private record Group(int first, int end) {
        int middle() {
            return (first + end - 1) / 2;
        }
    }

    /** With some number of holders, by group: its chance, the pool's flow, and the rates to its neighbours. */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    private record Level(double[] chances, double[] flows, double[] up, double[] down) {
        /**
         * Gives these flows a mean. Holders are taken to spend their present time elsewhere, which is right where the pool just keeps up. Beyond
         * that they queue there too, so a surplus is taken from the flows above 1.
         */
        DoubleUnaryOperator correctionTo(double mean) {
            double scale = Math.max(1, mean / PhaseMatrices.dot(chances, flows));
            double[] surplus = Arrays.stream(flows)
                    .map(flow -> Math.max(0, scale * flow - 1))
                    .toArray();
            double excess = scale * PhaseMatrices.dot(chances, flows) - mean;
            double cut = excess / PhaseMatrices.dot(chances, surplus);
            return flow -> scale * flow - cut * Math.max(0, scale * flow - 1);
        }
    }

    /**
     * What the crowd's coming and going adds to the wait.
     *
     * @param takers per second
     * @param limit the most that the pool passes in the long run, as a multiple of its flow
     */
    public Moments addedWait(double takers, double limit) {
        List<Group> groups = groups();
        if (groups.size() < 2 || neverFills(groups.get(groups.size() - 1).end)) {
            return Moments.NONE;
        }
        int top = (int) Math.min(MOST_LEVELS, Math.ceil(slots));
        double rate = takers * top / Math.ceil(slots);
        List<Level> levels = IntStream.rangeClosed(0, top)
                .mapToObj(level -> level(Math.min(slots, level * Math.ceil(slots) / top), groups))
                .toList();
        double spare = Math.max(LEAST_SPARE, limit - 1);
        DoubleUnaryOperator corrected = levels.get(top).correctionTo(1 + spare);
        double[][] service = new double[top + 1][];
        double[] even = new double[top + 1];
        for (int n = 0; n <= top; n++) {
            service[n] = Arrays.stream(levels.get(n).flows)
                    .map(flow -> rate * corrected.applyAsDouble(flow))
                    .toArray();
            even[n] = PhaseMatrices.dot(levels.get(n).chances, service[n]);
        }
        ModulatedQueue crowded = new ModulatedQueue(
                levels.stream().map(Level::up).toArray(double[][]::new),
                levels.stream().map(Level::down).toArray(double[][]::new),
                service);
        return crowded.waitBeyondTop(rate)
                .beyond(ModulatedQueue.steady(even).waitBeyondTop(rate))
                .times(Moments.constant(spare / Math.max(1e-12, limit - 1)));
    }

    private boolean neverFills(int largestCrowd) {
        double holders = slots / flow(slots, largestCrowd);
        return slots > holders + DEVIATIONS * (1 + Math.sqrt(holders));
    }

    /** The crowd moves between two groups as often as it would between their middles. */
    private Level level(double holders, List<Group> groups) {
        double[] bySize = chances(holders, groups.get(groups.size() - 1).end);
        int count = groups.size();
        Level level = new Level(new double[count], new double[count], new double[count], new double[count]);
        for (int g = 0; g < count; g++) {
            for (int size = groups.get(g).first; size < groups.get(g).end; size++) {
                level.chances[g] += bySize[size];
                level.flows[g] += bySize[size] * flow(holders, size);
            }
            level.flows[g] /= level.chances[g];
        }
        for (int g = 1; g < count; g++) {
            double between = 0;
            for (int size = groups.get(g - 1).middle(); size < groups.get(g).middle(); size++) {
                between += seconds / load / bySize[size];
            }
            level.up[g - 1] = 1 / between / level.chances[g - 1];
            level.down[g] = 1 / between / level.chances[g];
        }
        return level;
    }

    /** They grow as the square root of the size does, like the spread of a crowd. */
    private List<Group> groups() {
        int sizes = 1;
        double weight = 1;
        double total = 1;
        for (; sizes < LARGEST_CROWD && weight > NEGLIGIBLE * total && room > held + load; sizes++) {
            weight *= load / Math.max(served(slots, sizes), Math.min(sizes * fastest, room - held));
            total += weight;
        }
        List<Group> groups = new ArrayList<>();
        double growth = 2 * Math.sqrt(sizes) / MOST_GROUPS;
        for (int first = 0; first < sizes && Double.isFinite(total); first = groups.get(groups.size() - 1).end) {
            groups.add(new Group(first, first + Math.max(1, (int) Math.round(growth * Math.sqrt(first)))));
        }
        return groups;
    }

    /** Of each size of the crowd, were the number of holders to stay as it is. */
    private double[] chances(double holders, int sizes) {
        double[] logs = new double[sizes];
        for (int size = 1; size < sizes; size++) {
            logs[size] = logs[size - 1] + Math.log(load / served(holders, size));
        }
        double heaviest = Arrays.stream(logs).max().orElse(0);
        double[] chances = Arrays.stream(logs)
                .map(log -> Math.max(1e-100, Math.exp(log - heaviest)))
                .toArray();
        double total = PhaseMatrices.sum(chances);
        return Arrays.stream(chances).map(chance -> chance / total).toArray();
    }

    /** The load that the crowd gets through. */
    private double served(double holders, int crowd) {
        return Math.max(crowd / stretch(holders, crowd), Math.min(crowd * fastest, room - held * flow(holders, crowd)));
    }

    /** As a multiple of the pool's present flow. */
    private double flow(double holders, int crowd) {
        return holders / (elsewhere + held * stretch(holders, crowd));
    }

    /** A holder shares the queue with the crowd, and with each other holder for the part of its time that it spends there (Schweitzer). */
    private double stretch(double holders, int crowd) {
        double middle = ((crowd + Math.max(1, holders)) / room - elsewhere / held) / 2;
        double product = (crowd + 1) * elsewhere / held / room;
        double root = Math.sqrt(middle * middle + product);
        return Math.max(1 / fastest, middle >= 0 ? middle + root : product / (root - middle));
    }
}
