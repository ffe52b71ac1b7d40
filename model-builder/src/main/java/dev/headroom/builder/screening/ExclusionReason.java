package dev.headroom.builder.screening;

/** Why a window is not in a fit. */
public enum ExclusionReason {
    /** Its traffic was not measured. */
    UNMEASURED,
    /** A large part of its requests failed, at a load that has been served. */
    FAILING,
    /** It is from before a lasting change, or from a warm-up. */
    SUPERSEDED,
    /** Work that no request causes, and that has since ended, took a large part of a resource. */
    OTHER_WORK,
    /** It made room for a window of a rarer load, or expired. */
    THINNED,
    /** Throughput had stopped under a long queue. Such a window bounds the capacity, and shows no steady state. */
    SATURATED,
    /** Requests were far slower than in other windows as heavy. */
    INCIDENT,
    /** The busiest resource's use lay far from what the traffic explains. */
    OUTLIER
}
