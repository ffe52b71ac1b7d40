package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentField;

/** Numbers of a model, held to a range in which no product of them overflows. */
final class BoundedNumbers {
    private static final double MOST = 1e12;
    private static final double LEAST = 1e-9;

    private BoundedNumbers() {}

    static double nonNegative(DocumentField field, double fallback) {
        return atMost(field, field.nonNegative(fallback), fallback);
    }

    static double positive(DocumentField field, double fallback) {
        double value = atMost(field, field.positive(fallback), fallback);
        if (value < LEAST) {
            field.problem("must be at least 1e-9.");
            return fallback;
        }
        return value;
    }

    static double seconds(DocumentField field, double fallback) {
        return atMost(field, field.seconds(fallback), fallback);
    }

    /** Seconds above 0. */
    static double duration(DocumentField field) {
        double seconds = seconds(field, 1);
        if (seconds < LEAST) {
            field.problem("must be at least 1ns.");
        }
        return Math.max(seconds, LEAST);
    }

    static int whole(DocumentField field, int fallback, int least, int most) {
        return (int) field.number(
                fallback,
                value -> value == (int) value && value >= least && value <= most,
                "a whole number from " + least + " to " + most);
    }

    static double share(DocumentField field, double fallback) {
        return field.number(fallback, value -> value >= 0 && value <= 1, "a number from 0 to 1");
    }

    private static double atMost(DocumentField field, double value, double fallback) {
        if (value > MOST) {
            field.problem("must be at most 1e12.");
            return fallback;
        }
        return value;
    }
}
