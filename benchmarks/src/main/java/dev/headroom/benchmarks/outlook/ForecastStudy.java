package dev.headroom.benchmarks.outlook;

import dev.headroom.app.replay.OfflinePipeline;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.window.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Runs seeded histories through the model builder, the projections and the alerts. It compares the forecast date of
 * saturation with the truth and with straight lines, and counts the alerts of steady systems.
 *
 * <p>Arguments: how many growing systems, how many steady ones, and the first seed.
 */
public final class ForecastStudy {
    private static final int HOUR = 3600;
    private static final int STEADY_WINDOW = 300;
    private static final double NEVER = 365;

    private ForecastStudy() {}

    /** Errors are in days; one that never foresees saturation is a year off. */
    record Trial(double error, double lineError, double peakLineError, boolean covered) {}

    public static void main(String[] arguments) {
        int growing = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 60;
        int steady = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 6;
        int first = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 0;
        List<Trial> trials = IntStream.range(first, first + growing)
                .mapToObj(ForecastStudy::growing)
                .toList();
        System.out.printf(
                Locale.ROOT,
                "%d growing systems. Median error in days: %.1f; a line through utilization: %.1f; a line through daily"
                        + " peaks: %.1f. The interval covered %d.%n",
                growing,
                median(trials, Trial::error),
                median(trials, Trial::lineError),
                median(trials, Trial::peakLineError),
                trials.stream().filter(Trial::covered).count());
        List<Alert> alerts = IntStream.range(first, first + steady)
                .boxed()
                .flatMap(seed -> steady(seed, STEADY_WINDOW).stream())
                .toList();
        System.out.printf(Locale.ROOT, "%d steady systems, 30 days each: %d alerts.%n", steady, alerts.size());
        alerts.forEach(alert -> System.out.println(alert.line()));
    }

    /** Sees two to five weeks of hourly windows. */
    static Trial growing(int seed) {
        SeasonalSystem system = new SeasonalSystem(seed, true);
        int days = 14 + seed % 22;
        OfflinePipeline pipeline = new OfflinePipeline();
        double[] busy = new double[days * 24];
        for (int hour = 0; hour < busy.length; hour++) {
            Window window = system.window(hour, HOUR);
            busy[hour] = Objects.requireNonNull(
                    Objects.requireNonNull(window.resources().get("cpu")).utilization());
            pipeline.accept(window);
        }
        double[] peaks = IntStream.range(0, days)
                .mapToDouble(day ->
                        Arrays.stream(busy, day * 24, day * 24 + 24).max().orElseThrow())
                .toArray();
        double truth = system.saturationDay();
        Forecast.Moment moment =
                pipeline.fleet().systems().get(0).projection().forecast().saturatesAt();
        return new Trial(
                moment == null ? NEVER : Math.abs(day(moment.value()) - truth),
                Math.min(NEVER, Math.abs(lineReachesOne(busy) / 24 - truth)),
                Math.min(NEVER, Math.abs(lineReachesOne(peaks) - truth)),
                moment != null
                        && day(moment.low()) - 0.5 <= truth
                        && (moment.high() == null || truth <= day(moment.high()) + 0.5));
    }

    static List<Alert> steady(int seed, int windowSeconds) {
        SeasonalSystem system = new SeasonalSystem(seed, false);
        OfflinePipeline pipeline = new OfflinePipeline();
        for (int i = 0; i < 30 * 24 * HOUR / windowSeconds; i++) {
            pipeline.accept(system.window(i, windowSeconds));
        }
        return pipeline.fleet().systems().get(0).alerts();
    }

    static double median(List<Trial> trials, ToDoubleFunction<Trial> error) {
        return trials.stream()
                .mapToDouble(error)
                .sorted()
                .skip(trials.size() / 2)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** By least squares over all the values, as {@code predict_linear} does. */
    private static double lineReachesOne(double[] values) {
        double middle = values.length / 2.0;
        double together = 0;
        double alone = 0;
        for (int i = 0; i < values.length; i++) {
            together += (i + 0.5 - middle) * values[i];
            alone += (i + 0.5 - middle) * (i + 0.5 - middle);
        }
        return together <= 0
                ? Double.POSITIVE_INFINITY
                : middle + (1 - Arrays.stream(values).average().orElseThrow()) * alone / together;
    }

    private static double day(Instant instant) {
        return (double) Duration.between(SeasonalSystem.START, instant).toSeconds() / SeasonalSystem.DAY;
    }
}
