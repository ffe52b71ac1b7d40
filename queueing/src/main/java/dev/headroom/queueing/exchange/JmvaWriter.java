package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a separable model for JMVA. */
final class JmvaWriter {
    private static final int MOST_LOAD_DEPENDENT_USERS = 10_000;

    private JmvaWriter() {}

    static XmlElement write(Model model, TranslationProblems problems) {
        problems.refuse(!model.tasks().isEmpty(), "tasks; use .lqnx");

        XmlElement root = new XmlElement("model")
                .set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
                .set("xsi:noNamespaceSchemaLocation", "JMTmodel.xsd");
        XmlElement parameters = root.add("parameters");
        XmlElement classes =
                parameters.add("classes").set("number", model.workloads().size());
        Map<String, Demand> thinking = new HashMap<>();
        double users = 0;
        for (String name : model.workloads().keySet()) {
            Intensity intensity = model.workload(name).intensity();
            if (intensity instanceof Intensity.Closed closed) {
                problems.refuse(closed.users() % 1 > 0, "the fractional users of " + name);
                classes.add("closedclass").set("name", name).set("population", closed.users());
                users += closed.users();
                if (closed.thinkTime() > 0) {
                    thinking.put(name, Demand.of(closed.thinkTime()));
                }
            } else if (intensity instanceof Intensity.Open open) {
                classes.add("openclass").set("name", name).set("rate", open.arrivalRate());
                users = Double.POSITIVE_INFINITY;
            }
        }
        XmlElement stations = parameters.add("stations");
        for (String name : model.resources().keySet()) {
            Resource resource = model.resource(name);
            Map<String, Demand> demands = new HashMap<>();
            model.workloads().forEach((user, workload) -> {
                Demand demand = workload.work().demands().get(name);
                if (demand != null) {
                    demands.put(user, demand);
                }
            });
            refuseInseparable(name, resource, demands.values(), problems);
            boolean listed = !resource.speedup().isEmpty() || resource.servers() % 1 > 0;
            problems.refuse(
                    listed && users > MOST_LOAD_DEPENDENT_USERS,
                    "the speedup or fractional servers of " + name + " beside open workloads or so many users");
            int times = listed ? (int) Math.max(1, Math.min(users, MOST_LOAD_DEPENDENT_USERS)) : 0;
            stations.add(station(name, resource, times, model.workloads().keySet(), demands));
        }
        if (!thinking.isEmpty()) {
            stations.add(station(
                    JmvaReader.THINKING,
                    Resource.of(Resource.Kind.DELAY),
                    0,
                    model.workloads().keySet(),
                    thinking));
        }
        stations.set("number", stations.children().size());
        return root;
    }

    private static void refuseInseparable(
            String name, Resource resource, Collection<Demand> demands, TranslationProblems problems) {
        boolean alike = demands.stream().allMatch(demand -> demand.variability() == 1)
                && demands.stream().map(Demand::serviceTime).distinct().count() <= 1;
        boolean shared = resource.scheduling() == Resource.Scheduling.PROCESSOR_SHARING
                || (resource.scheduling() == Resource.Scheduling.FCFS && alike);
        problems.refuse(name.equals(JmvaReader.THINKING), "a resource named " + name);
        problems.refuse(
                resource.isHeld(), "the " + SpellingSuggestions.word(resource.kind()) + " " + name + "; use .lqnx");
        problems.refuse(resource.background() > 0, "the background of " + name);
        problems.refuse(resource.attachment() != null, "the attachment of " + name);
        problems.refuse(
                !shared && !resource.isHeld(),
                "the " + SpellingSuggestions.word(resource.scheduling()) + " scheduling of " + name
                        + " with these demands");
    }

    /** A load-dependent station lists its service time for each number present, up to {@code times}. */
    private static XmlElement station(
            String name, Resource resource, int times, Set<String> workloads, Map<String, Demand> demands) {
        boolean delay = resource.kind() == Resource.Kind.DELAY;
        boolean listed = times > 0 && !delay;
        XmlElement station =
                new XmlElement(delay ? "delaystation" : listed ? "ldstation" : "listation").set("name", name);
        if (!delay) {
            station.set("servers", listed ? 1 : resource.servers());
        }
        XmlElement serviceTimes = station.add("servicetimes");
        XmlElement visits = station.add("visits");
        for (String workload : workloads) {
            Demand demand = demands.getOrDefault(workload, Demand.of(0, 0));
            String text = listed
                    ? IntStream.rangeClosed(1, times)
                            .mapToObj(present -> XmlElement.number(demand.serviceTime() / resource.rate(present)))
                            .collect(Collectors.joining(";"))
                    : XmlElement.number(demand.serviceTime());
            serviceTimes
                    .add(listed ? "servicetimes" : "servicetime")
                    .set("customerclass", workload)
                    .append(text);
            visits.add("visit").set("customerclass", workload).append(XmlElement.number(demand.visits()));
        }
        return station;
    }
}
