package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.Template;
import java.util.List;
import java.util.Map;

/** Copies of parts with one thing changed. */
final class PartCopies {
    private PartCopies() {}

    static Part with(Part part, Template name, Map<Measure, Signal> signals) {
        if (part instanceof Part.ResourcePart resource) {
            return new Part.ResourcePart(
                    name,
                    signals,
                    resource.kind(),
                    resource.scheduling(),
                    resource.covers(),
                    resource.serversAssumed(),
                    part.splitBy());
        }
        if (part instanceof Part.ServicePart service) {
            return new Part.ServicePart(name, signals, service.processor(), part.splitBy());
        }
        return new Part.WorkloadPart(name, signals, ((Part.WorkloadPart) part).objective());
    }

    static Part covering(Part.ResourcePart pool, List<String> covers) {
        return new Part.ResourcePart(
                pool.name(),
                pool.signals(),
                pool.kind(),
                pool.scheduling(),
                covers,
                pool.serversAssumed(),
                pool.splitBy());
    }
}
