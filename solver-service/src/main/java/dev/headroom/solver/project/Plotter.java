package dev.headroom.solver.project;

import dev.headroom.contracts.projection.Curves;
import dev.headroom.solver.curve.Digits;
import dev.headroom.solver.curve.Doubt;
import dev.headroom.solver.curve.Line;
import dev.headroom.solver.curve.Sketch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Places a sketch at the current load and capacity, with its band and the measured points. */
record Plotter(Sketch sketch, Solved solved, List<Sightings.Sighting> sightings) {

    Curves plot() {
        double unit = Sketch.unit(solved.model(), solved.capacity());
        Doubt doubt = solved.doubt();
        Map<String, Curves.Curve> workloads = new LinkedHashMap<>();
        sketch.workloads()
                .forEach((name, times) -> workloads.put(
                        name,
                        curve(times, doubt, sighting -> sighting.responseTimes().get(name))));
        return new Curves(
                sketch.loads().stream().map(load -> Digits.round(load * unit)).toList(),
                sketch.throughputs().stream()
                        .map(share -> Digits.round(share * solved.capacity().throughput()))
                        .toList(),
                curve(new Sketch.Times(sketch.overall(), List.of(), List.of()), doubt, Sightings.Sighting::overall),
                workloads);
    }

    /** With less capacity than thought, each load is a larger share of it, and the other way round. */
    private Curves.Curve curve(
            Sketch.Times times, Doubt doubt, Function<Sightings.Sighting, @Nullable Double> measured) {
        Line mean = new Line(sketch.loads(), times.mean());
        double error = 1 + doubt.responseTime();
        List<Curves.Point> points = new ArrayList<>();
        for (Sightings.Sighting sighting : sightings) {
            Double seconds = measured.apply(sighting);
            if (seconds != null) {
                points.add(new Curves.Point(sighting.throughput(), seconds));
            }
        }
        return new Curves.Curve(
                bounded(times.mean().stream()),
                bounded(sketch.loads().stream().map(load -> mean.at(load / doubt.high()) / error)),
                bounded(sketch.loads().stream().map(load -> mean.at(load / doubt.low()) * error)),
                bounded(times.p95().stream()),
                bounded(times.p99().stream()),
                points);
    }

    private static List<Double> bounded(Stream<Double> seconds) {
        return seconds.takeWhile(Double::isFinite).map(Digits::round).toList();
    }
}
