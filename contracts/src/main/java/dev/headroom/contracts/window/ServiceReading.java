package dev.headroom.contracts.window;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One service of a call graph in one window.
 *
 * @param processor the resource that runs it, where one is measured
 * @param threads null where unlimited or unknown
 * @param callers by the calling service, or by workload for calls from outside
 */
public record ServiceReading(
        @Nullable String processor, @Nullable Double threads, Map<String, Calls> callers) {
    /** Calls per second from one caller, and their mean time as the server and as the client saw it. */
    public record Calls(
            @Nullable Double throughput,
            @Nullable Double serverTime,
            @Nullable Double clientTime) {}
}
