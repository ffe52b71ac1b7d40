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
    private static final Comparator<Finding> PREFERRED =
            Comparator.<Finding>comparingInt(finding -> job(finding).length()).thenComparing(DuplicateJobs::job);

    private record Target(String rule, String namespace, String address) {}

    private final List<Finding> originals;
    private final Set<String> notes = new TreeSet<>();

    DuplicateJobs(Collection<Finding> findings) {
        Map<Target, Finding> scrapedBy = new HashMap<>();
        Set<Finding> copies = new HashSet<>();
        for (Finding finding : findings.stream()
                .filter(one -> !one.targets().isEmpty())
                .sorted(PREFERRED)
                .toList()) {
            List<Target> targets = finding.targets().stream()
                    .map(address ->
                            new Target(finding.rule().title(), finding.origin().namespace(), address))
                    .toList();
            Optional<Finding> original = targets.stream()
                    .flatMap(target -> Stream.ofNullable(scrapedBy.get(target)))
                    .distinct()
                    .filter(other -> repeats(finding, other))
                    .findFirst();
            if (original.isPresent()) {
                copies.add(finding);
                notes.add("The job " + job(finding) + " scrapes the same targets as " + job(original.get())
                        + ", and is left out.");
            } else {
                targets.forEach(target -> scrapedBy.putIfAbsent(target, finding));
            }
        }
        originals =
                findings.stream().filter(finding -> !copies.contains(finding)).toList();
    }

    private static boolean repeats(Finding one, Finding other) {
        long shared = one.targets().stream().filter(other.targets()::contains).count();
        return !job(one).equals(job(other))
                && 2 * shared >= Math.max(one.targets().size(), other.targets().size());
    }

    private static String job(Finding finding) {
        return finding.origin().labels().getOrDefault("job", "");
    }

    /** The findings without the copies, in their order. */
    List<Finding> originals() {
        return originals;
    }

    Set<String> notes() {
        return notes;
    }
}
