package dev.headroom.queueing.paths;

import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.List;

/** A resource behind shared paths, and the work that each workload brings it. */
final class AttachedDevice {
    final String name;
    final Resource resource;
    final Attachment attachment;

    /** The speed of each route, which is that of its slowest path. */
    final double[] speeds;

    /** By workload, for each request: visits, seconds of transfer at speed 1, and the other seconds. */
    private final double[] visits;

    private final double[] transfer;
    private final double[] alone;

    AttachedDevice(Model model, String name, Attachment attachment) {
        this.name = name;
        this.attachment = attachment;
        resource = model.resource(name);
        speeds = attachment.routes().stream()
                .mapToDouble(route -> route.stream()
                        .mapToDouble(path -> model.resource(path).servers())
                        .min()
                        .orElse(1))
                .toArray();
        List<String> workloads = List.copyOf(model.workloads().keySet());
        visits = new double[workloads.size()];
        transfer = new double[workloads.size()];
        alone = new double[workloads.size()];
        for (int c = 0; c < workloads.size(); c++) {
            int workload = c;
            double share = attachment.transferShareOf(workloads.get(c));
            model.workload(workloads.get(c)).work().forEach((used, demand) -> {
                if (used.equals(name) && demand.seconds() > 0) {
                    visits[workload] += demand.visits();
                    transfer[workload] += demand.seconds() * share;
                    alone[workload] += demand.seconds() * (1 - share) * (1 - attachment.cacheHitRatio());
                }
            });
        }
    }

    double transferOf(int workload) {
        return transfer[workload];
    }

    /** Seconds of transfer, at speed 1, that it has to do each second. */
    double transferring(double[] throughputs) {
        return weigh(transfer, throughputs);
    }

    /** Its utilization, less the background, where each visit meets the given delays. */
    double load(double[] throughputs, PathRouting.Delay delay) {
        double busy = weigh(alone, throughputs)
                + weigh(transfer, throughputs) * delay.perTransferSecond()
                + weigh(visits, throughputs) * delay.perVisit();
        return busy * resource.inflation(1) / (resource.peakRate() * (1 - resource.background()));
    }

    /** A demand with its cache hits taken out and its contention put in. */
    Demand effective(String workload, Demand demand, PathRouting.Delay delay) {
        if (demand.seconds() == 0) {
            return demand;
        }
        double share = attachment.transferShareOf(workload);
        return demand.times((1 - share) * (1 - attachment.cacheHitRatio())
                + share * delay.perTransferSecond()
                + delay.perVisit() / demand.serviceTime());
    }

    private static double weigh(double[] amounts, double[] throughputs) {
        double sum = 0;
        for (int c = 0; c < amounts.length; c++) {
            sum += amounts[c] * throughputs[c];
        }
        return sum;
    }
}
