package dev.headroom.queueing.paths;

/** What a transfer loses because others are using its path (Lazowska et al. 1984, chapter 10). */
public enum PathContention {
    /** Algorithm 10.1: the path is an open queue, which overstates the wait on a busy one. */
    PUBLISHED,

    /** The same, except that a device never queues behind the requests that wait for its own transfer. */
    REFINED;

    /** Keeps the loss finite when a guess puts a path at or above 100%. */
    private static final double NEARLY_ALWAYS = 1 - 1e-9;

    /**
     * Section 10.7's deduction, for a device with one route: a measured time without the part that contention caused.
     * The result is what a demand at the device should be. The times may be per visit or, if the device does not retry,
     * per request or per second.
     *
     * @param measured the time for which the device was held
     * @param transfer the time for which it used the path
     * @param retryDelay see {@link Attachment#retryDelay}
     * @param pathUtilization by all devices and foreign load
     * @param ownUtilization the part of that which this device caused
     * @return at least the transfer
     */
    public static double deduct(
            double measured, double transfer, double retryDelay, double pathUtilization, double ownUtilization) {
        double busy = REFINED.chanceBusy(pathUtilization - ownUtilization, ownUtilization, retryDelay);
        return Math.max(transfer, measured - failures(busy) * (retryDelay > 0 ? retryDelay : transfer));
    }

    /** The chance that a device finds its route busy, given the share of time that others use it and that it does. */
    double chanceBusy(double others, double own, double retryDelay) {
        double notTransferring = this == REFINED && retryDelay == 0 ? 1 : Math.max(1e-9, 1 - own);
        return Math.max(0, Math.min(NEARLY_ALWAYS, others / notTransferring));
    }

    /** Mean tries that fail, or transfers that are waited for. */
    static double failures(double chanceBusy) {
        return chanceBusy / (1 - chanceBusy);
    }
}
