package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.mva.PopulationLattice;
import java.util.Arrays;

/** Tests for the plain kinds of model that the published algorithms were written for. */
final class ModelKindChecks {
    private ModelKindChecks() {}

    /** Every workload is closed, with a whole number of users above 0. */
    static boolean wholeUsers(Model model) {
        return model.workloads().values().stream().allMatch(ModelKindChecks::wholeUsers);
    }

    static boolean wholeUsers(Workload workload) {
        return workload.intensity() instanceof Intensity.Closed closed
                && closed.users() >= 1
                && closed.users() == (int) closed.users();
    }

    /** Every queue is one server at full speed, and nothing is calibrated. */
    static boolean singleServers(Model model) {
        return !model.calibrated()
                && model.resources().values().stream()
                        .allMatch(r -> r.background() == 0
                                && (!r.isQueue()
                                        || (r.servers() == 1 && r.speedup().isEmpty())));
    }

    static boolean holdsNothing(Model model) {
        return model.workloads().values().stream()
                .allMatch(w -> w.work().holding().isEmpty());
    }

    static Intensity.Closed closed(Workload workload) {
        return (Intensity.Closed) workload.intensity();
    }

    static double[] users(Model model) {
        return model.workloads().values().stream()
                .mapToDouble(w -> closed(w).users())
                .toArray();
    }

    static PopulationLattice lattice(Model model) {
        return new PopulationLattice(
                Arrays.stream(users(model)).mapToInt(n -> (int) n).toArray());
    }
}
