package dev.headroom.solver.project;

import dev.headroom.contracts.projection.ResponseTimeCurves;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.ResponseTimeCurve;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.SolvedLoadRange;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Places a range of solved loads at the current load and capacity, with its band and the measured points. */
record CurveBuilder(SolvedLoadRange loadRange, SolvedBaseline solved, List<MeasuredPoint> measuredPoints) {

    ResponseTimeCurves plot() {
        double unit = SolvedLoadRange.unit(solved.model(), solved.capacity());
        CapacityUncertainty uncertainty = solved.uncertainty();
        Map<String, ResponseTimeCurves.Curve> workloads = new LinkedHashMap<>();
        loadRange
                .workloads()
                .forEach((name, times) ->
                        workloads.put(name, curve(times, uncertainty, point -> point.responseTime(name))));
        return new ResponseTimeCurves(
                loadRange.loads().stream()
                        .map(load -> Rounding.round(load * unit))
                        .toList(),
                loadRange.throughputs().stream()
                        .map(share -> Rounding.round(share * solved.capacity().throughput()))
                        .toList(),
                curve(
                        new SolvedLoadRange.Times(loadRange.overall(), List.of(), List.of()),
                        uncertainty,
                        MeasuredPoint::overall),
                workloads,
                loadRange.cautions().stream().map(caution -> caution.text(unit)).toList());
    }

    /** With less capacity than thought, each load is a larger share of it, and the other way round. */
    private ResponseTimeCurves.Curve curve(
            SolvedLoadRange.Times times,
            CapacityUncertainty uncertainty,
            Function<MeasuredPoint, @Nullable Double> measured) {
        ResponseTimeCurve mean = new ResponseTimeCurve(loadRange.loads(), times.mean());
        double error = 1 + uncertainty.responseTime();
        List<ResponseTimeCurves.Point> points = new ArrayList<>();
        for (MeasuredPoint point : measuredPoints) {
            Double seconds = measured.apply(point);
            if (seconds != null) {
                points.add(new ResponseTimeCurves.Point(point.throughput(), seconds));
            }
        }
        return new ResponseTimeCurves.Curve(
                bounded(times.mean().stream()),
                bounded(loadRange.loads().stream().map(load -> mean.at(load / uncertainty.high()) / error)),
                bounded(loadRange.loads().stream().map(load -> mean.at(load / uncertainty.low()) * error)),
                bounded(times.p95().stream()),
                bounded(times.p99().stream()),
                points);
    }

    private static List<Double> bounded(Stream<Double> seconds) {
        return seconds.takeWhile(Double::isFinite).map(Rounding::round).toList();
    }
}
