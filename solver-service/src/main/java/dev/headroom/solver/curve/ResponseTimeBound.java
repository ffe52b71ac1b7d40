package dev.headroom.solver.curve;

import dev.headroom.contracts.Objective;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.QuantityParser;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A response time that one statistic of one workload should stay under. */
public record ResponseTimeBound(String workload, Statistic statistic, double seconds) {

    public enum Statistic {
        MEAN,
        P95,
        P99;

        public double of(Model model, Performance means, String workload) {
            double mean = means.workload(workload).responseTime();
            return this == MEAN || !Double.isFinite(mean)
                    ? mean
                    : Solver.percentile(model, means, workload, fraction());
        }

        /** The share of requests that a percentile covers. */
        public double fraction() {
            return this == P99 ? 0.99 : 0.95;
        }
    }

    public static List<ResponseTimeBound> of(String workload, Objective objective) {
        List<ResponseTimeBound> bounds = new ArrayList<>();
        List<@Nullable Double> limits = Arrays.asList(objective.mean(), objective.p95(), objective.p99());
        for (Statistic statistic : Statistic.values()) {
            Double seconds = limits.get(statistic.ordinal());
            if (seconds != null) {
                bounds.add(new ResponseTimeBound(workload, statistic, seconds));
            }
        }
        return bounds;
    }

    public static ResponseTimeBound of(ObjectiveOutlook objective) {
        return new ResponseTimeBound(
                objective.workload(),
                Statistic.valueOf(objective.statistic().toUpperCase(Locale.ROOT)),
                objective.seconds());
    }

    /** Reads {@code p95=300ms}, which binds every workload, or {@code checkout:p95=300ms}. */
    public static List<ResponseTimeBound> parse(String text, Model model) {
        Matcher parts = Pattern.compile("(?:(.+)[:.])?(mean|p95|p99)=([^=]+)").matcher(text);
        OptionalDouble seconds = parts.matches() ? QuantityParser.seconds(parts.group(3)) : OptionalDouble.empty();
        if (seconds.isEmpty() || seconds.getAsDouble() <= 0) {
            throw new BadInputException(
                    "--objective " + text
                            + " is not an objective. Write mean, p95 or p99 and a time, as in p95=300ms or checkout:mean=0.2s.");
        }
        String only = parts.group(1);
        Set<String> names = model.workloads().keySet();
        if (only != null && !names.contains(only)) {
            throw new BadInputException("--objective " + text + ": " + only + " is not a workload. "
                    + SpellingSuggestions.hint(only, names));
        }
        Statistic statistic = Statistic.valueOf(parts.group(2).toUpperCase(Locale.ROOT));
        return names.stream()
                .filter(name -> only == null || name.equals(only))
                .map(name -> new ResponseTimeBound(name, statistic, seconds.getAsDouble()))
                .toList();
    }

    public double actual(Model model, Performance means) {
        return statistic.of(model, means, workload);
    }
}
