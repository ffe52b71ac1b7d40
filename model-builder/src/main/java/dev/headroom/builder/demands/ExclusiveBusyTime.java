package dev.headroom.builder.demands;

import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.EvidenceColumn.Measure;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.numerics.Erlang;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Service;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.paths.PathContention;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;

/**
 * Takes out of a measured busy time what was spent waiting on something else. What is left grows in step with
 * throughput, and the model puts the waits back at whatever load it is asked about.
 *
 * @param fits at least of everything under the pool, lock or service that is asked about
 */
public record ExclusiveBusyTime(SystemStructure structure, Map<String, DemandFit> fits, WindowHistory history) {
    private static final double MOST_AWAITED_OF_SENT = 0.5;

    /** Mean servers, by window, that the station keeps busy on its own account. */
    public double[] of(Station station) {
        double[] own = station.busy(history).clone();
        if (station.held()) {
            double[] size = station.servers(history);
            structure.under(station.name()).forEach(inner -> subtract(own, present(inner, size), 1));
        } else if (station.path() != null) {
            subtract(own, contention(station, station.path()), 1);
        }
        return own;
    }

    /** Mean threads, by window, that the service holds while it neither calls nor computes. */
    double[] of(Service service) {
        double[] own = notCalling(service);
        if (service.processor() != null) {
            Station processor = structure.station(service.processor()).orElseThrow();
            double threads = service.threads() == null ? Double.POSITIVE_INFINITY : service.threads();
            subtract(own, present(processor, Statistics.filled(own.length, threads)), processorShare(service));
        }
        return own;
    }

    /** Services on one processor are taken to use it in proportion to the time they spend outside their calls. */
    double processorShare(Service service) {
        if (service.processor() == null) {
            return 0;
        }
        double all = structure.runningOn(service.processor()).stream()
                .mapToDouble(this::meanNotCalling)
                .sum();
        return meanNotCalling(service) / all;
    }

    /**
     * Whether a caller's calls to a service are asynchronous. One who waits takes at least as long as the server does, so
     * in most windows this one has to take far less.
     */
    boolean sends(String caller, Service service) {
        double[] serving = history.get(Measure.SERVING.of(service.name(), caller));
        double[] awaiting = history.get(Measure.AWAITING.of(service.name(), caller));
        double[] shares = new double[serving.length];
        Arrays.setAll(shares, i -> serving[i] > 0 ? awaiting[i] / serving[i] : Double.NaN);
        return !caller.equals(EvidenceColumn.OUTSIDE) && Statistics.quantile(shares, 0.75) < MOST_AWAITED_OF_SENT;
    }

    public double[] incoming(Service service, Measure measure) {
        return incoming(service, service.callers(), measure);
    }

    double[] incoming(Service service, Collection<String> callers, Measure measure) {
        double[] total = Statistics.filled(history.size(), Double.NaN);
        for (String caller : callers) {
            double[] edge = history.get(measure.of(service.name(), caller));
            Arrays.setAll(total, i -> Double.isNaN(edge[i]) ? total[i] : Statistics.orZero(total[i]) + edge[i]);
        }
        return total;
    }

    private double meanNotCalling(Service service) {
        return Math.max(1e-9, Statistics.orZero(Statistics.mean(notCalling(service))));
    }

    private double[] notCalling(Service service) {
        double[] own = incoming(service, Measure.SERVING);
        for (Service callee : structure.services()) {
            if (callee.callers().contains(service.name()) && !sends(service.name(), callee)) {
                double[] awaiting = history.get(Measure.AWAITING.of(callee.name(), service.name()));
                Arrays.setAll(own, i -> own[i] - Statistics.orZero(awaiting[i]));
            }
        }
        return own;
    }

    /** Requests at a station, served or waiting, when no more than the admitted number can be there. */
    private double[] present(Station station, double[] admitted) {
        double background = Objects.requireNonNull(fits.get(station.name())).background();
        double[] busy = station.busy(history);
        double[] servers = station.servers(history);
        double[] present = new double[busy.length];
        for (int i = 0; i < present.length; i++) {
            double work = busy[i] - background * servers[i];
            double waiting = 0;
            if (station.kind() != Resource.Kind.DELAY && work > 0) {
                double behindOthers = Erlang.waiting(servers[i], busy[i] / servers[i]);
                double behindBackground = Erlang.waiting(servers[i], background);
                double crowding = Math.max(0, 1 - servers[i] / admitted[i]);
                waiting = work * (behindBackground + crowding * (behindOthers - behindBackground));
            }
            present[i] = work + Math.min(waiting, admitted[i]);
        }
        return present;
    }

    /**
     * The part of a device's busy time in which it waits for its path, deduced from the path's utilization (Lazowska et
     * al. 1984, section 10.7).
     */
    private double[] contention(Station device, String path) {
        double[] carried = structure.station(path).orElseThrow().utilization(history);
        double[] busy = device.busy(history);
        double[] all = new double[busy.length];
        structure.behind(path).forEach(other -> subtract(all, other.busy(history), -1));
        double[] contention = new double[busy.length];
        for (int i = 0; i < busy.length; i++) {
            double transfer = all[i] == 0 ? 0 : carried[i] * busy[i] / all[i];
            contention[i] = Math.max(0, busy[i] - PathContention.deduct(busy[i], transfer, 0, carried[i], transfer));
        }
        return contention;
    }

    private static void subtract(double[] from, double[] values, double factor) {
        Arrays.setAll(from, i -> from[i] - factor * values[i]);
    }
}
