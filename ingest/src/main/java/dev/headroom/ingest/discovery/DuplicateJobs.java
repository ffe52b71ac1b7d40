package dev.headroom.ingest.discovery;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Finds the jobs that scrape the targets of another, as when two Services select the same pods.
 *
 * <p>They need share only half of their targets, since each job learns of a new pod in its own time. The shorter name is kept.
 */
final class DuplicateJobs {
    private static final Comparator<RuleMatch> PREFERRED = Comparator.<RuleMatch>comparingInt(
                    ruleMatch -> job(ruleMatch).length())
            .thenComparing(DuplicateJobs::job);

    private record Target(String rule, String namespace, String address) {}

    private final List<RuleMatch> originals;
    private final Set<String> notes = new TreeSet<>();

    DuplicateJobs(Collection<RuleMatch> ruleMatches) {
        Map<Target, RuleMatch> scrapedBy = new HashMap<>();
        Set<RuleMatch> copies = new HashSet<>();
        for (RuleMatch ruleMatch : ruleMatches.stream()
                .filter(one -> !one.targets().isEmpty())
                .sorted(PREFERRED)
                .toList()) {
            List<Target> targets = ruleMatch.targets().stream()
                    .map(address -> new Target(
                            ruleMatch.rule().title(), ruleMatch.origin().namespace(), address))
                    .toList();
            Optional<RuleMatch> original = targets.stream()
                    .flatMap(target -> Stream.ofNullable(scrapedBy.get(target)))
                    .distinct()
                    .filter(other -> repeats(ruleMatch, other))
                    .findFirst();
            if (original.isPresent()) {
                copies.add(ruleMatch);
                notes.add("The job " + job(ruleMatch) + " scrapes the same targets as " + job(original.get())
                        + ", and is left out.");
            } else {
                targets.forEach(target -> scrapedBy.putIfAbsent(target, ruleMatch));
            }
        }
        originals = ruleMatches.stream()
                .filter(ruleMatch -> !copies.contains(ruleMatch))
                .toList();
    }

    private static boolean repeats(RuleMatch one, RuleMatch other) {
        long shared = one.targets().stream().filter(other.targets()::contains).count();
        return !job(one).equals(job(other))
                && 2 * shared >= Math.max(one.targets().size(), other.targets().size());
    }

    private static String job(RuleMatch ruleMatch) {
        return ruleMatch.origin().labels().getOrDefault("job", "");
    }

    /** The matches without the copies, in their order. */
    List<RuleMatch> originals() {
        return originals;
    }

    Set<String> notes() {
        return notes;
    }
}
