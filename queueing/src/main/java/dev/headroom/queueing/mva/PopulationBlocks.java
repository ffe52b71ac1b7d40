package dev.headroom.queueing.mva;

import java.util.Arrays;

/**
 * Exact mean value analysis of several classes at fixed rates, for a block of populations at a time.
 *
 * <p>The populations of a block differ only in the first class. Their queues are kept multiplied by their normalizing
 * constants, relative to that of the block's first population. Each other class then has one throughput for the whole
 * block, and adds its queues in one long loop, which the processor's vector units can run. Every term is positive.
 */
final class PopulationBlocks {
    /** The constants of a longer block could outgrow a double. */
    private static final int LONGEST = 32;

    private final int stations;
    private final int firstUsers;
    private final int length;
    private final double[] pause;

    /** By class: its times, once for each population of a block. */
    private final double[][] times;

    /** The first class's times and pause, in units of their sum. */
    private final double[] firstTimes;

    private final double firstPause;

    private final PopulationLattice blocks;

    /** The latest blocks. Each holds, by population and then station, one more than the queue, times the constant. */
    private final double[][] rows;

    /** The present block's constants. */
    private final double[] constants;

    /** The first class's residence times at the next population, times the latest constant. */
    private final double[] residence;

    PopulationBlocks(double[][] times, double[] pause, PopulationLattice lattice) {
        int[] top = lattice.top();
        stations = times[0].length;
        firstUsers = top[0];
        top[0] = firstUsers / LONGEST;
        length = firstUsers / (top[0] + 1) + 1;
        blocks = new PopulationLattice(top);
        this.pause = pause;
        this.times = new double[times.length][length * stations];
        for (int c = 1; c < times.length; c++) {
            for (int i = 0; i < length; i++) {
                System.arraycopy(times[c], 0, this.times[c], i * stations, stations);
            }
        }
        double cycle = pause[0] + UnrolledSums.of(times[0]);
        firstTimes = Arrays.stream(times[0]).map(time -> time / cycle).toArray();
        firstPause = pause[0] / cycle;

        rows = new double[blocks.memory()][length * stations];
        constants = new double[length];
        residence = new double[stations];
    }

    /** One more than each queue at each of the wanted populations, which are in order. */
    double[][] stretches(int[] wanted) {
        double[][] found = new double[wanted.length][];
        int[] block = new int[times.length];
        int slot = 0;
        for (int end = 0, next = 0; next < wanted.length; ) {
            int start = end;
            end += Math.min(length, firstUsers + 1 - block[0] * length);
            addOtherClasses(block, slot);
            addFirstClass(rows[slot], block[0] * length, end - start);
            for (; next < wanted.length && wanted[next] < end; next++) {
                int i = wanted[next] - start;
                found[next] = Arrays.stream(rows[slot], i * stations, (i + 1) * stations)
                        .map(value -> value / constants[i])
                        .toArray();
            }
            blocks.advance(block);
            slot = slot + 1 == rows.length ? 0 : slot + 1;
        }
        return found;
    }

    private void addOtherClasses(int[] block, int slot) {
        double[] row = rows[slot];
        Arrays.fill(row, 0);
        for (int c = 1; c < block.length; c++) {
            if (block[c] > 0) {
                int earlier = slot - blocks.stride(c);
                double[] less = rows[earlier < 0 ? earlier + rows.length : earlier];
                double[] own = times[c];
                double cycle = pause[c];
                for (int k = 0; k < stations; k++) {
                    cycle += own[k] * less[k];
                }
                addQueues(row, block[c] / cycle, own, less);
            }
        }
    }

    private static void addQueues(double[] row, double throughput, double[] times, double[] less) {
        for (int i = 0; i < row.length; i++) {
            row[i] += throughput * times[i] * less[i];
        }
    }

    private void addFirstClass(double[] row, int users, int count) {
        double throughput = users == 0 ? 0 : users / (firstPause * constants[length - 1] + UnrolledSums.of(residence));
        for (int k = 0; k < stations; k++) {
            residence[k] *= throughput;
        }
        double constant = 1;
        for (int i = 0; i < count; i++) {
            constants[i] = constant;
            double waits = step(row, i * stations, constant);
            constant = (waits + constant) * (1.0 / (users + i + 1));
        }
    }

    /** Completes one population, and returns how long the first class waits at the next. */
    private double step(double[] row, int at, double constant) {
        double waits = 0;
        for (int k = 0; k < firstTimes.length; k++) {
            double queue = row[at + k] + residence[k];
            row[at + k] = queue + constant;
            residence[k] = firstTimes[k] * (queue + constant);
            waits += firstTimes[k] * queue;
        }
        return waits;
    }
}
