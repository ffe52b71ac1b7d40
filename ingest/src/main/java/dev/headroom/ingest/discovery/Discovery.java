package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.NameTemplate;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.config.SystemConfig;
import dev.headroom.ingest.ConfigSource;
import dev.headroom.ingest.Series;
import dev.headroom.queueing.model.Resource;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a config from the series that it is shown, by rules. Thread-safe. */
public final class Discovery implements ConfigSource {
    private static final int MAX_MATCHES = 50_000;
    private static final int MAX_LEFT_OUT = 200;
    private static final int MAX_LISTED = 12;

    /** What every program reports, and the lesser series of a histogram: no candidates for a count of requests. */
    private static final Pattern UNINTERESTING = Pattern.compile(
            "(headroom|python|go|jvm|nodejs|dotnet|process|promhttp|scrape)_.*|up|.*_(created|bucket|sum|info)");

    private final DiscoveryRules rules;
    private final RelatedSeries related = new RelatedSeries();
    private final @Nullable Duration window;
    private final @Nullable Double cores;
    private final Set<String> unknownMetrics = new LinkedHashSet<>();
    private final Set<Map.Entry<DiscoveryRules.Use, Series>> leftOut = new LinkedHashSet<>();
    private int matches;

    /**
     * @param ruleFiles rules that come before the built-in ones
     * @param window null to have it chosen from the spacing of the samples
     * @param cores those of each process whose metrics do not say; null to assume one
     */
    public Discovery(List<Path> ruleFiles, @Nullable Duration window, @Nullable Double cores) {
        this.cores = cores;
        this.rules = new DiscoveryRules(RuleFile.withBuiltIn(ruleFiles));
        this.window = window;
    }

    /** All that the rules could use, for a source that must be told what to fetch. */
    public List<Selector> selectors() {
        return Stream.concat(rules.selectors().stream(), RelatedSeries.selectors())
                .distinct()
                .toList();
    }

    @Override
    public synchronized boolean learn(Series series) {
        if (PodOwner.isScheduledJob(series.label("pod"))) {
            return false;
        }
        List<DiscoveryRules.Use> naming = rules.naming(series);
        if (naming.isEmpty()
                && unknownMetrics.size() <= MAX_LISTED
                && !UNINTERESTING.matcher(series.name()).matches()) {
            unknownMetrics.add(series.name());
        }
        boolean changed = related.learn(series);
        for (DiscoveryRules.Use use : naming) {
            if (use.selector().matches(series::label)) {
                changed |= add(use, series);
            } else if (leftOut.size() < MAX_LEFT_OUT && use.entry().rule().hasWorkloads()) {
                leftOut.add(Map.entry(use, series));
            }
        }
        for (DiscoveryRules.Use use : rules.nameless()) {
            changed |= use.selector().matches(series::label) && add(use, series);
        }
        return changed;
    }

    /**
     * Takes requests that the rules leave out, such as health checks, as a sign that others will come. This gives a
     * config for a service that has only just started. Says whether there were any.
     */
    public synchronized boolean expectTraffic() {
        leftOut.forEach(one -> add(one.getKey(), one.getValue()));
        return !leftOut.isEmpty();
    }

    /** Says whether the series showed anything new. */
    private boolean add(DiscoveryRules.Use use, Series series) {
        DiscoveryRule rule = use.entry().rule();
        SeriesOrigin origin = SeriesOrigin.of(rule, series);
        Map<String, RuleMatch> known = use.entry().ruleMatches();
        RuleMatch ruleMatch = known.get(origin.toString());
        if (ruleMatch == null && matches < MAX_MATCHES) {
            ruleMatch = new RuleMatch(rule, origin);
            for (RuleMatch other : known.values()) {
                other.exclude(origin);
                ruleMatch.exclude(other.origin());
            }
            known.put(origin.toString(), ruleMatch);
            matches++;
        }
        return ruleMatch != null && ruleMatch.add(use.selector(), series);
    }

    @Override
    public synchronized Config config() {
        Map<String, SystemConfig> systems = new LinkedHashMap<>();
        ServiceGrouping grouping = grouping();
        Map<String, Set<String>> clusters = new HashMap<>();
        for (String name : grouping.systems().keySet()) {
            DiscoveredSystem system = new DiscoveredSystem(name, grouping, related, cores);
            systems.put(name, system.config(window));
            clusters.put(name, system.clusters());
        }
        return new Config(ClusterSplit.apply(systems, clusters));
    }

    /** What was recognised, and what is missing or assumed, in lines for a person. */
    public synchronized List<String> report() {
        DuplicateJobs jobs = new DuplicateJobs(rules.ruleMatches());
        ServiceGrouping grouping = new ServiceGrouping(jobs.originals());
        List<String> lines = new ArrayList<>();
        grouping.systems()
                .keySet()
                .forEach(name -> new DiscoveredSystem(name, grouping, related, cores)
                        .notes()
                        .forEach(note -> lines.add(name + ": " + note)));
        lines.addAll(jobs.notes());
        if (grouping.systems().isEmpty()) {
            lines.add("No request metrics were recognised, so there is no system to model. Name the series in a"
                    + " headroom.yaml, or add a rule with --rules.");
            if (!unknownMetrics.isEmpty()) {
                lines.add("No rule knows: " + listed(unknownMetrics));
            }
        }
        if (!grouping.unplaced().isEmpty()) {
            lines.add("Resources were found, but no system that they belong to, on: "
                    + listed(grouping.unplaced().stream()
                            .map(DiscoveredService::ownSystem)
                            .distinct()
                            .toList())
                    + " Targets with the same \"system\" label are one system.");
        }
        return lines;
    }

    /** By name, the Deployments and the like whose CPU is measured and whose requests are not, each with the remedy. */
    public synchronized Map<String, String> withoutRequests() {
        Map<String, String> services = new TreeMap<>();
        for (DiscoveredService service : grouping().unplaced()) {
            service.podOwners()
                    .forEach(
                            owner -> services.put(
                                    service.namespace().isEmpty() ? owner : owner + "." + service.namespace(),
                                    "Nothing counts its requests. Have Prometheus scrape a request histogram from it, or the ingress or mesh in front of it."));
        }
        return services;
    }

    /** A {@code headroom.yaml} with the report in its comments. Where no system was found, it is one to fill in. */
    public synchronized String toYaml() {
        String comments = report().stream()
                .map(line -> "# " + line.replaceAll("[\\p{C}\\u2028\\u2029]", " ") + "\n")
                .collect(Collectors.joining());
        Config config = config();
        return comments + (config.systems().isEmpty() ? outline() : config).toYaml();
    }

    private Config outline() {
        List<ConfigPart> parts = new ArrayList<>(List.of(new ConfigPart.WorkloadPart(
                new NameTemplate("requests"),
                new EnumMap<>(Map.of(
                        SignalRole.COMPLETIONS,
                        placeholder("REPLACE_WITH_A_COUNTER_OF_REQUESTS"),
                        SignalRole.TIME_SPENT,
                        placeholder("REPLACE_WITH_A_COUNTER_OF_THEIR_SECONDS"))),
                null,
                NameTemplate.NONE)));
        grouping().unplaced().stream()
                .limit(MAX_LISTED)
                .forEach(service -> service.resources()
                        .keySet()
                        .forEach(part -> parts.add(ConfigPartEdits.with(
                                part,
                                new NameTemplate(service.expand(part.name().text())),
                                part.signals()))));
        if (parts.size() == 1) {
            parts.add(new ConfigPart.ResourcePart(
                    new NameTemplate("cpu"),
                    Map.of(SignalRole.BUSY, placeholder("REPLACE_WITH_A_COUNTER_OF_BUSY_SECONDS")),
                    Resource.Kind.QUEUE,
                    Resource.Scheduling.PROCESSOR_SHARING,
                    List.of(),
                    false,
                    NameTemplate.NONE,
                    NameTemplate.NONE));
        }
        return new Config(Map.of("app", SystemConfig.of(window, parts)));
    }

    private static Signal placeholder(String text) {
        return new Signal(List.of(Selector.parse(text)), 1, Signal.Combine.SUM, List.of());
    }

    private ServiceGrouping grouping() {
        return new ServiceGrouping(new DuplicateJobs(rules.ruleMatches()).originals());
    }

    private static String listed(Collection<String> names) {
        return names.stream()
                .limit(MAX_LISTED)
                .collect(Collectors.joining(", ", "", names.size() > MAX_LISTED ? ", ..." : "."));
    }
}
