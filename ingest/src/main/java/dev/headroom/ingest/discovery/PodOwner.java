package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Selector;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The Deployment, StatefulSet or DaemonSet that a pod belongs to, read from the name that Kubernetes gave the pod. A
 * name needs no other series, and gives a selector that also matches the pods of later releases.
 *
 * @param name empty for a pod whose name no controller made
 * @param matcher the label matcher for all of its pods
 */
record PodOwner(String name, String matcher) {
    static final PodOwner NONE = new PodOwner("", "");

    /** Kubernetes leaves vowels, and digits that look like them, out of the names that it generates. */
    private static final String GENERATED = "[b-df-hj-np-tv-xz24-9]";

    /** What a Deployment, a StatefulSet and a DaemonSet add to their own names, in the order in which they are tried. */
    private static final List<String> SUFFIXES =
            List.of("-" + GENERATED + "{6,10}-" + GENERATED + "{5}", "-[0-9]{1,4}", "-" + GENERATED + "{5}");

    private static final List<Pattern> NAMES = SUFFIXES.stream()
            .map(suffix -> Pattern.compile("([a-z0-9.-]+)" + suffix))
            .toList();

    private static final Pattern SCHEDULED_JOB = Pattern.compile(".+-(2[5-9]|3[0-9])[0-9]{6}-" + GENERATED + "{5}");

    /** Kubernetes cuts a pod's name to this length, and then only so much of a Deployment's name is sure to be left. */
    private static final int LONGEST_POD = 63;

    private static final int WHOLE_NAME = 46;

    /** Whether a CronJob made the pod. Each run has a name of its own, from the minute of its start, and serves no requests. */
    static boolean isScheduledJob(String pod) {
        return SCHEDULED_JOB.matcher(pod).matches();
    }

    /** An owner's name, as far as the names of its pods keep it. */
    static String shortened(String owner) {
        return owner.substring(0, Math.min(owner.length(), WHOLE_NAME));
    }

    static PodOwner of(String pod) {
        if (pod.isEmpty()) {
            return NONE;
        }
        if (pod.length() == LONGEST_POD && pod.matches("[a-z0-9.-]+" + GENERATED + "{5}")) {
            return cut(pod);
        }
        for (int kind = 0; kind < NAMES.size(); kind++) {
            Matcher name = NAMES.get(kind).matcher(pod);
            if (name.matches()) {
                if (kind == 0 && name.group(1).length() >= WHOLE_NAME) {
                    return cut(pod);
                }
                return new PodOwner(
                        name.group(1),
                        "pod=~" + Selector.quote(name.group(1).replace(".", "[.]") + SUFFIXES.get(kind)));
            }
        }
        return new PodOwner(
                "", "pod!~" + Selector.quote("[a-z0-9.-]+(" + SUFFIXES.get(1) + "|" + SUFFIXES.get(2) + ")"));
    }

    private static PodOwner cut(String pod) {
        return new PodOwner(
                shortened(pod), "pod=~" + Selector.quote(shortened(pod).replace(".", "[.]") + ".+"));
    }
}
