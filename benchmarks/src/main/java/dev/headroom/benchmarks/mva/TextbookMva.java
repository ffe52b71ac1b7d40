package dev.headroom.benchmarks.mva;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Mean value analysis written straight from the equations, as the yardstick for the solver's speed. */
final class TextbookMva {
    private static final double TOLERANCE = 1e-7;

    /** By class and then station; nobody thinks. */
    private final double[][] demands;

    private final int classes;
    private final int stations;

    TextbookMva(double[][] demands) {
        this.demands = demands;
        classes = demands.length;
        stations = demands[0].length;
    }

    /** The throughputs with so many users in every class. */
    double[] exact(int users) {
        double[][] queues = new double[(int) Math.pow(users + 1, classes)][stations];
        double[] throughput = new double[classes];
        double[] residence = new double[stations];
        for (int index = 1; index < queues.length; index++) {
            for (int c = 0, stride = 1; c < classes; c++, stride *= users + 1) {
                int population = index / stride % (users + 1);
                if (population > 0) {
                    double cycle = 0;
                    for (int k = 0; k < stations; k++) {
                        residence[k] = demands[c][k] * (1 + queues[index - stride][k]);
                        cycle += residence[k];
                    }
                    throughput[c] = population / cycle;
                    for (int k = 0; k < stations; k++) {
                        queues[index][k] += throughput[c] * residence[k];
                    }
                }
            }
        }
        return throughput;
    }

    double[] schweitzer(int users) {
        return settle(population(users, -1), evenQueues(users), new double[classes][classes][stations]);
    }

    double[] linearizer(int users) {
        double[] full = population(users, -1);
        double[][] queues = evenQueues(users);
        double[][][] deviation = new double[classes][classes][stations];
        for (int round = 0; round < 3; round++) {
            settle(full, queues, deviation);
            double[][][] next = new double[classes][classes][stations];
            for (int removed = 0; removed < classes; removed++) {
                double[] fewer = population(users, removed);
                double[][] smaller = Arrays.stream(queues).map(double[]::clone).toArray(double[][]::new);
                settle(fewer, smaller, deviation);
                for (int c = 0; c < classes; c++) {
                    for (int k = 0; k < stations; k++) {
                        next[removed][c][k] = smaller[c][k] / fewer[c] - queues[c][k] / users;
                    }
                }
            }
            deviation = next;
        }
        return settle(full, queues, deviation);
    }

    private double[] population(int users, int removed) {
        return IntStream.range(0, classes)
                .mapToDouble(c -> c == removed ? users - 1 : users)
                .toArray();
    }

    private double[][] evenQueues(int users) {
        double[][] queues = new double[classes][stations];
        Arrays.stream(queues).forEach(row -> Arrays.fill(row, (double) users / stations));
        return queues;
    }

    private double[] settle(double[] users, double[][] queues, double[][][] deviation) {
        double[] throughput = new double[classes];
        double[][] residence = new double[classes][stations];
        for (double change = 1; change > TOLERANCE; ) {
            for (int c = 0; c < classes; c++) {
                double cycle = 0;
                for (int k = 0; k < stations; k++) {
                    double found = 0;
                    for (int i = 0; i < classes; i++) {
                        found += (users[i] - (i == c ? 1 : 0)) * (queues[i][k] / users[i] + deviation[c][i][k]);
                    }
                    residence[c][k] = demands[c][k] * (1 + found);
                    cycle += residence[c][k];
                }
                throughput[c] = users[c] / cycle;
            }
            change = 0;
            for (int c = 0; c < classes; c++) {
                for (int k = 0; k < stations; k++) {
                    change = Math.max(change, Math.abs(throughput[c] * residence[c][k] - queues[c][k]));
                    queues[c][k] = throughput[c] * residence[c][k];
                }
            }
        }
        return throughput;
    }
}
