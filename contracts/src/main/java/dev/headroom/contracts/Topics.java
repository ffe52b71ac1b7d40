package dev.headroom.contracts;

/** The topics on which the stages meet. */
public final class Topics {
    public static final String SAMPLES = "headroom.samples";
    public static final String WINDOWS = "headroom.windows";
    public static final String BASELINES = "headroom.baselines";
    public static final String PROJECTIONS = "headroom.projections";
    public static final String ALERTS = "headroom.alerts";
    public static final String REJECTED = "headroom.rejected";

    private Topics() {}
}
