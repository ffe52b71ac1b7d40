package dev.headroom.queueing.paths;

import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.transform.ModelTransformation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Takes shared paths out of a model by adding the wait for them to the demands at the devices behind them (Lazowska et
 * al. 1984, Algorithms 10.1 to 10.3). The parameters are the seconds of transfer that each device has in a second.
 */
public final class SharedPaths implements ModelTransformation {
    final Model model;
    final List<AttachedDevice> devices = new ArrayList<>();
    final PathRouting routing;
    final Set<String> paths = new LinkedHashSet<>();

    public SharedPaths(Model model, PathContention contention) {
        this.model = model;
        model.resources().forEach((name, resource) -> {
            Attachment attachment = resource.attachment();
            if (attachment != null) {
                devices.add(new AttachedDevice(model, name, attachment));
                attachment.routes().forEach(paths::addAll);
            }
        });
        routing = new PathRouting(model, devices, contention);
    }

    public static boolean needed(Model model) {
        for (Resource resource : model.resources().values()) {
            if (resource.attachment() != null) {
                return true;
            }
        }
        return false;
    }

    /**
     * Everything that can fill, in the order in which it does, as a multiple of the given throughputs by workload.
     *
     * @param inner gives the same for a model without attachments
     */
    public List<Capacity.Limit> limits(double[] throughputs, Function<Model, List<Capacity.Limit>> inner) {
        return new PathLimits(this, throughputs).limits(inner);
    }

    @Override
    public String name() {
        return "shared paths";
    }

    @Override
    public double[] start() {
        return transferring(model.arrivalRates());
    }

    @Override
    public Model apply(double[] transferring) {
        routing.carry(transferring);
        Map<String, Resource> resources = new LinkedHashMap<>(model.resources());
        Map<String, BiFunction<String, Demand, Demand>> effective = new HashMap<>();
        for (int k = 0; k < devices.size(); k++) {
            AttachedDevice device = devices.get(k);
            PathRouting.Delay delay = routing.delay(k);
            resources.put(device.name, device.resource.withAttachment(null));
            effective.put(device.name, (workload, demand) -> device.effective(workload, demand, delay));
        }
        return new Model(resources, model.workloads(), model.tasks())
                .mapWorkloads((name, workload) -> workload.withWork(workload.work()
                        .map((resource, demand) -> effective
                                .getOrDefault(resource, (w, same) -> same)
                                .apply(name, demand))));
    }

    @Override
    public double[] update(double[] transferring, Performance simpler) {
        return transferring(throughputs(simpler));
    }

    @Override
    public Performance restore(double[] transferring, Performance simpler) {
        routing.carry(transferring);
        Map<String, ResourceResult> resources = new LinkedHashMap<>(simpler.resources());
        List<String> workloads = List.copyOf(model.workloads().keySet());
        double[] throughputs = throughputs(simpler);
        for (String path : paths) {
            Map<String, Double> shares = new LinkedHashMap<>();
            for (int k = 0; k < devices.size(); k++) {
                for (int c = 0; c < throughputs.length; c++) {
                    double share = throughputs[c] * devices.get(k).transferOf(c) * routing.use(k, path);
                    if (share > 0) {
                        shares.merge(workloads.get(c), share, Double::sum);
                    }
                }
            }
            double background = model.resource(path).background();
            double used =
                    shares.values().stream().mapToDouble(Double::doubleValue).sum();
            double fitting = Math.min(used, 1 - background);
            shares.replaceAll((workload, share) -> share * fitting / used);
            resources.put(path, new ResourceResult(background + fitting, fitting, shares));
        }
        return simpler.withResults(simpler.workloads(), resources);
    }

    double[] transferring(double[] throughputs) {
        return devices.stream()
                .mapToDouble(device -> device.transferring(throughputs))
                .toArray();
    }

    private double[] throughputs(Performance performance) {
        return model.workloads().keySet().stream()
                .mapToDouble(name -> performance.workload(name).throughput())
                .toArray();
    }
}
