package dev.headroom.queueing.mva;

import java.util.Arrays;

/** Every population from none up to a top one, numbered so that a population follows all smaller ones. */
public final class PopulationLattice {
    private final int[] top;
    private final int[] stride;
    private final int size;

    public PopulationLattice(int[] top) {
        this.top = top.clone();
        this.stride = new int[top.length];
        int points = 1;
        for (int c = 0; c < top.length; c++) {
            stride[c] = points;
            points = Math.multiplyExact(points, top[c] + 1);
        }
        this.size = points;
    }

    /** The number of populations up to so many users, each rounded up. */
    public static double size(double[] users) {
        return Arrays.stream(users).reduce(1, (points, n) -> points * (Math.ceil(n) + 1));
    }

    public int size() {
        return size;
    }

    /** How far back the population with one user fewer in a class is. */
    public int stride(int workload) {
        return stride[workload];
    }

    /** How many of the latest populations a recursion has to remember, the present one included. */
    public int memory() {
        return stride[top.length - 1] + 1;
    }

    int[] top() {
        return top.clone();
    }

    int index(int[] population) {
        int index = 0;
        for (int c = 0; c < top.length; c++) {
            index += population[c] * stride[c];
        }
        return index;
    }

    /** Turns a population into the next one. */
    public void advance(int[] population) {
        for (int c = 0; c < top.length && ++population[c] > top[c]; c++) {
            population[c] = 0;
        }
    }
}
