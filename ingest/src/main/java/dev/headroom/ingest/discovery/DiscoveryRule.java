package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import java.util.List;
import java.util.stream.Stream;

/**
 * How one exporter's series become parts of a system. In its names, {@code $service} stands for the service.
 *
 * @param serviceLabels the first of these that a series has names its service, which is {@code unnamed} without any
 * @param members a label whose values name other services, whose resources then join this one's system; or empty
 * @param host whether it describes a machine, which belongs to the systems that run on it
 * @param backend whether its workloads count only where no other system takes the service in
 * @param proxy whether it times requests from in front of the service that it names
 * @param edge whether it counts all that enters a proxy, which passes it on to any other service of its system
 * @param consumer whether it counts the messages of a consumer group, which belongs to the service of its name
 * @param covers what its pools cover, where the system has it
 * @param when series that make the rule apply although it has no parts
 * @param without the names of resources that no later rule may give
 */
record DiscoveryRule(
        String title,
        List<String> serviceLabels,
        List<String> namespaceLabels,
        String unnamed,
        String members,
        boolean host,
        boolean backend,
        boolean proxy,
        boolean edge,
        boolean consumer,
        String caution,
        List<String> covers,
        List<Selector> when,

        List<String> without,
        List<ConfigPart> parts) {
    static final String SERVICE = "$service";
    static final String DATABASES = "$databases";
    static final String CONNECTIONS = SERVICE + "-connections";

    /** Whether its series are exported by the service itself, and not by something that watches it. */
    boolean ofProcess() {
        return serviceLabels.contains("job");
    }

    boolean hasWorkloads() {
        return parts.stream().anyMatch(ConfigPart.WorkloadPart.class::isInstance);
    }

    List<Selector> selectors() {
        Stream<Selector> ofParts =
                parts.stream().flatMap(part -> part.signals().values().stream()).flatMap(Signal::selectors);
        return Stream.of(when.stream(), ofParts)
                .flatMap(each -> each)
                .distinct()
                .toList();
    }
}
