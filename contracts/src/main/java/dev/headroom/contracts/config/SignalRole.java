package dev.headroom.contracts.config;

/** What a signal says about its workload, resource or service. */
public enum SignalRole {
    COMPLETIONS("completions", Form.COUNTER),
    THROUGHPUT("throughput", Form.AMOUNT),
    TIME_SPENT("timeSpent", Form.COUNTER),
    RESPONSE_TIME("responseTime", Form.MEAN),
    BUCKETS("buckets", Form.COUNTER),
    USERS("users", Form.SIZE),
    THINK_TIME("thinkTime", Form.MEAN),
    ARRIVALS("arrivals", Form.COUNTER),
    LAG("lag", Form.AMOUNT),
    BUSY("busy", Form.COUNTER),
    IDLE("idle", Form.COUNTER),
    IN_USE("inUse", Form.AMOUNT),
    UTILIZATION("utilization", Form.MEAN),
    BYTES("bytes", Form.COUNTER),
    BYTE_RATE("byteRate", Form.AMOUNT),
    BANDWIDTH("bandwidth", Form.SIZE),
    SERVERS("servers", Form.SIZE),
    SERVERS_PER_REPLICA("serversPerReplica", Form.RATIO),
    MAX_REPLICAS("maxReplicas", Form.RATIO),
    SERVERS_AT_MOST("serversAtMost", Form.SIZE),
    OPERATIONS("operations", Form.COUNTER),
    OPERATION_RATE("operationRate", Form.AMOUNT),
    QUEUE_TIME("queueTime", Form.COUNTER),
    QUEUE_DEPTH("queueDepth", Form.AMOUNT),
    THREADS_PER_CORE("threadsPerCore", Form.RATIO),
    STOLEN("stolen", Form.COUNTER),
    PROXY_TIME("proxyTime", Form.COUNTER),
    REPLICA_COMPLETIONS("replicaCompletions", Form.COUNTER),
    MIN_REPLICAS("minReplicas", Form.RATIO),
    TARGET_UTILIZATION("targetUtilization", Form.RATIO),
    REQUEST("request", Form.RATIO),
    PERIODS("periods", Form.COUNTER),
    THROTTLED_PERIODS("throttledPeriods", Form.COUNTER),
    RUN_QUEUE_WAIT("runQueueWait", Form.COUNTER),
    DESIRED_REPLICAS("desiredReplicas", Form.MEAN),
    MEMORY("memory", Form.MEAN),
    MEMORY_LIMIT("memoryLimit", Form.RATIO),
    READY("ready", Form.MEAN),
    UP("up", Form.MEAN),
    NODES("nodes", Form.AMOUNT),
    NODE_ZONES("nodeZones", Form.MEAN),
    NODE_IDLE("nodeIdle", Form.COUNTER),
    PARTITIONS("partitions", Form.RATIO),
    CONNECTION_LIMIT("connectionLimit", Form.RATIO),
    CONNECTIONS_OPEN("connectionsOpen", Form.AMOUNT),
    USAGE_BUSY("busy", Form.COUNTER),
    USAGE_OPERATIONS("operations", Form.COUNTER),
    CALLS("calls", Form.COUNTER),
    SERVER_TIME("serverTime", Form.COUNTER),
    CLIENT_TIME("clientTime", Form.COUNTER),
    THREADS("threads", Form.SIZE);

    private enum Form {
        COUNTER,
        AMOUNT,
        MEAN,
        SIZE,
        RATIO
    }

    private final String key;
    private final Form form;

    SignalRole(String key, Form form) {
        this.key = key;
        this.form = form;
    }

    /** Its key in the config. */
    public String key() {
        return key;
    }

    public boolean isCounter() {
        return form == Form.COUNTER;
    }

    /** Whether it is kept apart by workload or by caller. */
    public boolean isSplit() {
        return isUsage() || this == CALLS || this == SERVER_TIME || this == CLIENT_TIME;
    }

    /** Whether it is kept apart by replica, where its resource has replicas. */
    public boolean isByReplica() {
        return this == BUSY || this == IN_USE || this == REPLICA_COMPLETIONS || this == READY || this == UP;
    }

    /** Whether it is kept apart by the node that its series are of. */
    public boolean isByNode() {
        return this == NODES || this == NODE_ZONES || this == NODE_IDLE;
    }

    public boolean isUsage() {
        return this == USAGE_BUSY || this == USAGE_OPERATIONS;
    }

    boolean takesNumber() {
        return form == Form.SIZE || form == Form.RATIO || this == THINK_TIME;
    }

    Signal.Combine usualCombination() {
        return form == Form.MEAN || form == Form.RATIO ? Signal.Combine.MEAN : Signal.Combine.SUM;
    }
}
