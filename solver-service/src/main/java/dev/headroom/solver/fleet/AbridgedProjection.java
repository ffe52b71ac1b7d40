package dev.headroom.solver.fleet;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResponseTimeCurves;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.NumberList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cuts a projection down to what the fleet's table and metrics read. The charts and the history are most of its size. */
public final class AbridgedProjection {
    private static final Function<byte[], Projection> READER = Json.readerWithout(
            Projection.class,
            new Json.Fields(Projection.class, "history"),
            new Json.Fields(BaselineStatus.class, "checks"),
            new Json.Fields(Forecast.class, "days"),
            new Json.Fields(ResponseTimeCurves.Curve.class, "low", "high", "p95", "p99", "measured"));

    private AbridgedProjection() {}

    /** From a record on the projections topic. Throws as {@link Json#read} does. */
    public static Projection read(byte[] json) {
        return of(READER.apply(json));
    }

    static Projection of(Projection whole) {
        return new Projection(
                whole.version(),
                whole.system(),
                whole.at(),
                whole.measuredAt(),
                whole.windowSeconds(),
                withoutChecks(whole.baseline()),
                whole.bottleneck(),
                whole.capacity(),
                whole.resources(),
                whole.workloads(),
                whole.objectives(),
                onlyMeans(whole.curves()),
                withoutDays(whole.forecast()),
                whole.score().stream()
                        .skip(Math.max(0, whole.score().size() - 1))
                        .toList(),
                List.of(),
                whole.drifts(),
                whole.missing(),
                whole.model(),
                whole.replicas(),
                whole.busyHour(),
                whole.scaling());
    }

    private static BaselineStatus withoutChecks(BaselineStatus baseline) {
        return new BaselineStatus(
                baseline.status(),
                baseline.reasons(),
                baseline.revision(),
                baseline.fittedAt(),
                baseline.windows(),
                baseline.peakThroughput(),
                Named.mapped(baseline.demands(), (workload, byResource) -> Named.copy(byResource)),
                List.of(),
                baseline.leftOut(),
                baseline.pendingLosses());
    }

    private static Forecast withoutDays(Forecast forecast) {
        return new Forecast(
                forecast.reason(),
                forecast.saturatesAt(),
                forecast.bottleneck(),
                forecast.objectives(),
                forecast.growthPerWeek(),
                List.of(),
                forecast.peak(),
                forecast.probability(),
                forecast.capacity(),
                forecast.burstFactor(),
                forecast.events());
    }

    private static @Nullable ResponseTimeCurves onlyMeans(@Nullable ResponseTimeCurves curves) {
        if (curves == null) {
            return null;
        }
        return new ResponseTimeCurves(
                NumberList.copyOf(curves.loads()),
                List.of(),
                onlyMean(curves.overall()),
                Named.mapped(curves.workloads(), (name, curve) -> onlyMean(curve)),
                List.of());
    }

    private static ResponseTimeCurves.Curve onlyMean(ResponseTimeCurves.Curve curve) {
        return new ResponseTimeCurves.Curve(
                NumberList.copyOf(curve.mean()), List.of(), List.of(), List.of(), List.of(), List.of());
    }
}
