package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Translates a JMVA model. Its stored results, solver settings and what-if sweep are left aside. */
final class JmvaReader {
    /** JMVA has no think time. A delay station of this name stands for it. */
    static final String THINKING = "thinkTime";

    private final TranslationProblems problems;
    private final Map<String, Resource> resources = new LinkedHashMap<>();
    private final Map<String, Workload> workloads = new LinkedHashMap<>();

    private JmvaReader(TranslationProblems problems) {
        this.problems = problems;
    }

    static Model read(XmlElement root, TranslationProblems problems) {
        if (!root.tag().equals("model") || root.all("parameters").isEmpty()) {
            problems.report(root.line(), "expected a JMVA model with parameters, but found " + root.tag() + ".");
        }
        JmvaReader reader = new JmvaReader(problems);
        root.all("parameters", "classes").forEach(classes -> classes.children().forEach(reader::workload));
        root.all("parameters", "stations")
                .forEach(stations -> stations.children().forEach(reader::station));
        return new Model(reader.resources, reader.workloads, Map.of());
    }

    private void workload(XmlElement element) {
        boolean open = element.tag().equals("openclass");
        if (!open && !element.tag().equals("closedclass")) {
            problems.lack(element.line(), element.tag());
            return;
        }
        String key = open ? "rate" : "population";
        double amount = problems.number(element.line(), key, problems.name(element, key));
        Workload workload = open ? Workload.open(amount) : Workload.closed(amount, 0);
        problems.declare(workloads, problems.name(element, "name"), workload, element);
    }

    private void station(XmlElement element) {
        if (!List.of("listation", "ldstation", "delaystation").contains(element.tag())) {
            problems.lack(element.line(), element.tag());
            return;
        }
        String name = problems.name(element, "name");
        boolean delay = element.tag().equals("delaystation");
        Map<String, Double> visits = new HashMap<>();
        for (XmlElement visit : element.all("visits", "visit")) {
            visits.put(workloadOf(visit), problems.number(visit.line(), "visit", visit.text()));
        }
        List<Double> speedup = List.of();
        boolean used = false;
        for (XmlElement times : element.all("servicetimes").stream()
                .flatMap(all -> all.children().stream())
                .toList()) {
            String user = workloadOf(times);
            List<Double> seconds = Pattern.compile(";")
                    .splitAsStream(times.text())
                    .map(text -> problems.number(times.line(), "a service time", text))
                    .toList();
            Demand demand = Demand.of(visits.getOrDefault(user, 1.0), seconds.isEmpty() ? 0 : seconds.get(0));
            Workload workload = workloads.get(user);
            if (workload == null || demand.seconds() == 0) {
                continue;
            }
            if (delay && name.equals(THINKING) && workload.intensity() instanceof Intensity.Closed closed) {
                workloads.put(user, workload.withIntensity(new Intensity.Closed(closed.users(), demand.seconds())));
                continue;
            }
            List<Double> own = seconds.size() == 1
                    ? List.of()
                    : seconds.stream().map(time -> seconds.get(0) / time).toList();
            if (used && !isAlike(own, speedup)) {
                problems.lack(times.line(), "a load dependence that differs between classes, as at " + name);
            }
            used = true;
            speedup = own;
            workloads.put(user, workload.withWork(workload.work().with(name, demand)));
        }
        if (used || !name.equals(THINKING)) {
            double servers = element.tag().equals("listation") ? problems.number(element, "servers", 1) : 1;
            Resource resource = Resource.of(delay ? Resource.Kind.DELAY : Resource.Kind.QUEUE);
            problems.declare(resources, name, resource.withServers(servers).withSpeedup(speedup), element);
        }
    }

    private String workloadOf(XmlElement element) {
        String name = problems.name(element, "customerclass");
        if (!workloads.containsKey(name)) {
            problems.report(
                    element.line(), name + " is not a class. " + SpellingSuggestions.hint(name, workloads.keySet()));
        }
        return name;
    }

    private static boolean isAlike(List<Double> some, List<Double> others) {
        return some.size() == others.size()
                && IntStream.range(0, some.size()).allMatch(i -> Math.abs(some.get(i) / others.get(i) - 1) < 1e-9);
    }
}
