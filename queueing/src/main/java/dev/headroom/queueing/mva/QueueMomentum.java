package dev.headroom.queueing.mva;

/**
 * Carries the queues on in the direction in which they were moving, as Nesterov's method does. A plain sweep closes only
 * the idle share of a station's remaining error, so busy networks creep without it. The push builds up from nothing,
 * and starts again whenever a sweep pulls the other way.
 */
final class QueueMomentum {
    private final double[] last;
    private int run;

    QueueMomentum(double[] start) {
        last = start.clone();
    }

    /** Moves on, in place, the queues that a sweep made of the assumed ones. */
    void push(double[] assumed, double[] queue) {
        double agreement = 0;
        for (int k = 0; k < queue.length; k++) {
            agreement += (queue[k] - assumed[k]) * (queue[k] - last[k]);
        }
        run = agreement > 0 ? run + 1 : 0;
        double share = run / (run + 3.0);
        for (int k = 0; k < queue.length; k++) {
            double swept = queue[k];
            queue[k] = Math.abs(swept + share * (swept - last[k]));
            last[k] = swept;
        }
    }
}
