package dev.headroom.app.cli;

import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Capacity.Limit;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.solver.text.TextTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A solution for people: the answer, then the figures behind it. */
final class SolutionText {
    private SolutionText() {}

    static String of(Solution solution, List<String> cautions) {
        String answer = answer(solution).replaceAll("\\p{Cc}", "?");
        return String.join("\n\n", answer, workloads(solution), resources(solution), method(solution)) + "\n"
                + cautions.stream().map(caution -> caution + "\n").collect(Collectors.joining());
    }

    private static String answer(Solution solution) {
        Capacity capacity = solution.capacity();
        List<Limit> limits = capacity.limits().stream()
                .filter(limit -> limit.waitsOn() == null)
                .toList();
        if (limits.isEmpty()) {
            return solution.performance().throughput() == 0
                    ? "No requests arrive, so there is no mix to grow."
                    : "Nothing in this model fills, however much traffic comes.";
        }
        String first = limits.get(0).resource();
        String most = RoundedNumbers.number(capacity.throughput()) + " requests/s";
        if (solution.saturated()) {
            return capacity.loadFactor() > 1
                    ? "Overloaded: " + first + " is so full that some requests wait without bound."
                    : "Overloaded: " + first + " lets through " + RoundedNumbers.percent(capacity.loadFactor())
                            + " of this traffic, " + most + ". Its queue grows without bound.";
        }
        Double peakAt = capacity.peakAt();
        if (peakAt != null) {
            return (peakAt < 1 ? "Past the peak: throughput is highest " : "Throughput peaks ") + "at " + most
                    + ", with " + RoundedNumbers.times(peakAt) + " these users. More users lower it; " + first
                    + " is then the busiest.";
        }
        if (capacity.loadFactor() < 1.005) {
            return "At capacity, " + most + ": " + first + " is full.";
        }
        String then = limits.size() == 1
                ? ""
                : ", then " + limits.get(1).resource() + " at "
                        + RoundedNumbers.times(limits.get(1).loadFactor());
        return "Can take " + RoundedNumbers.times(capacity.loadFactor()) + " this traffic: " + most + ". " + first
                + " fills first" + then + ".";
    }

    private static String workloads(Solution solution) {
        TextTable table = new TextTable("workload", "requests/s", "mean", "p95", "p99", "longest at");
        solution.performance()
                .workloads()
                .forEach((name, result) -> table.row(
                        name,
                        RoundedNumbers.number(result.throughput()),
                        RoundedNumbers.seconds(result.responseTime()),
                        RoundedNumbers.seconds(solution.percentilesOf(name).p95()),
                        RoundedNumbers.seconds(solution.percentilesOf(name).p99()),
                        result.residence().entrySet().stream()
                                .max(Map.Entry.comparingByValue())
                                .map(Map.Entry::getKey)
                                .orElse("")));
        return table.text();
    }

    /** In the order in which they fill, and then those that never do. */
    private static String resources(Solution solution) {
        Map<String, String> fills = new LinkedHashMap<>();
        for (Limit limit : solution.capacity().limits()) {
            fills.put(
                    limit.resource(),
                    limit.waitsOn() == null ? RoundedNumbers.times(limit.loadFactor()) : "with " + limit.waitsOn());
        }
        solution.performance().resources().keySet().forEach(name -> fills.putIfAbsent(name, ""));
        TextTable table = new TextTable("resource", "busy", "present", "fills at");
        fills.forEach((name, at) -> {
            ResourceResult result = solution.resource(name);
            table.row(
                    name,
                    at.isEmpty() && result.utilization() == 0 ? "" : RoundedNumbers.percent(result.utilization()),
                    RoundedNumbers.number(result.queueLength() < 5e-4 ? 0 : result.queueLength()),
                    at);
        });
        return table.text();
    }

    private static String method(Solution solution) {
        Performance means = solution.performance();
        String text = "Solved by " + means.method().label()
                + (means.steps().isEmpty() ? "" : " (" + String.join(", ", means.steps()) + ")") + ".";
        OptionalDouble margin = means.workloads().values().stream()
                .filter(result -> result.responseTime() > 0)
                .flatMap(result -> Stream.ofNullable(result.sampled())
                        .map(sampled -> sampled.responseTimeMargin() / result.responseTime()))
                .mapToDouble(share -> share)
                .max();
        // A hybrid's margin covers only the part that was simulated.
        if (margin.isPresent() && !means.steps().contains("hybrid")) {
            text += " Mean times are within " + RoundedNumbers.percent(Math.max(0.01, margin.getAsDouble()))
                    + ", at 95% confidence.";
        } else {
            boolean exact = means.method() == Method.GLOBAL_BALANCE
                    || (means.method() == Method.EXACT_MVA
                            && Set.of("load concealment").containsAll(means.steps()));
            text += exact ? " Percentiles are approximate." : " Times are approximate.";
        }
        return means.converged() ? text : text + " It did not converge, so take the figures as rough.";
    }
}
