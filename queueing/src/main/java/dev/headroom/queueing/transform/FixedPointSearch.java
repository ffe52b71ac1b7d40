package dev.headroom.queueing.transform;

/** How the guesses of a {@link FixedPoint} follow each other. */
interface FixedPointSearch {
    /** The values to try, in an array of their own. */
    double[] guess();

    /** Takes what the step made of the guess, and returns the largest relative change. */
    double compare(double[] next);

    /**
     * Goes on to the next guess, or returns false to give up.
     *
     * @param closest whether no guess has changed less than the last
     */
    boolean move(boolean closest);
}
