package dev.headroom.builder.response;

import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.ModelAssembler;
import dev.headroom.builder.model.SteadyState;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Measured response times beside what the demands alone explain. The explanation comes from the solver that will
 * answer questions later, so the calibration corrects that solver and no other.
 *
 * @param cells by workload
 */
record ResponseTable(List<LoadLevel> levels, List<List<Cell>> cells) {

    /**
     * One workload at one level, in seconds.
     *
     * @param weight the inverse variance of the measurement
     * @param service time in service with nothing held
     * @param queueWait the theoretical wait with nothing held
     * @param poolWait the theoretical wait for pools and locks
     * @param slowdown the time that requests would lose if all busy time that the demands leave unexplained were theirs
     * @param excess the measurement less everything in the model but those two waits
     */
    record Cell(
            int level,
            double measured,
            double weight,
            double service,
            double queueWait,
            double poolWait,
            double slowdown,
            double excess) {
        double waits() {
            return queueWait + poolWait;
        }

        Cell less(double seconds) {
            return new Cell(level, measured, weight, service, queueWait, poolWait, slowdown, excess - seconds);
        }
    }

    /**
     * A station that is used with nothing held, at one level.
     *
     * @param stretch what overhead multiplies its demands by
     * @param unexplained its busy time beyond the demands, as a share of them
     */
    private record Stop(Station station, double stretch, double unexplained) {}

    static ResponseTable of(FittedSystem uncalibrated, List<LoadLevel> all) {
        List<String> workloads = uncalibrated.structure().workloads();

        double mostUsers = all.stream()
                .mapToDouble(level -> level.load().population())
                .max()
                .orElse(0);
        List<LoadLevel> levels = new ArrayList<>();
        List<List<Cell>> cells = new ArrayList<>();
        workloads.forEach(name -> cells.add(new ArrayList<>()));
        ModelAssembler models = new ModelAssembler(uncalibrated);
        for (LoadLevel level : all) {
            SteadyState state = SteadyState.of(models, atMeasuredThroughput(uncalibrated, level))
                    .orElse(null);
            if (state != null) {
                List<Stop> outermost = stops(uncalibrated, level, state);
                for (int c = 0; c < workloads.size(); c++) {
                    if (level.responseTime()[c] > 0) {
                        cells.get(c).add(cell(levels.size(), level, c, workloads.get(c), outermost, state, mostUsers));
                    }
                }
                levels.add(level);
            }
        }
        return new ResponseTable(levels, cells).atUsualSpeed();
    }

    int size() {
        return cells.stream().mapToInt(List::size).sum();
    }

    int workloadsTimed() {
        return (int) cells.stream().filter(list -> !list.isEmpty()).count();
    }

    ResponseTable without(int level) {
        return map((c, list) -> {
            List<Cell> others = new ArrayList<>(list);
            others.removeIf(cell -> cell.level == level);
            return others;
        });
    }

    ResponseTable map(BiFunction<Integer, List<Cell>, List<Cell>> change) {
        return new ResponseTable(
                levels,
                IntStream.range(0, cells.size())
                        .mapToObj(c -> change.apply(c, cells.get(c)))
                        .toList());
    }

    /**
     * Takes out what changes of the machine's speed did to the response times. A machine that happens to be slower at
     * light load would otherwise hide the queueing at heavier load. How much of the unexplained busy time fell on requests
     * is fitted along with the queueing.
     */
    private ResponseTable atUsualSpeed() {

        double pull = 1 / Statistics.square(Thresholds.FELT_QUEUEING_DEVIATION);
        double evidence = 0;
        double precision = pull * workloadsTimed();
        for (List<Cell> list : cells) {
            RegressionSums speed = RegressionSums.of(list, Cell::slowdown, cell -> cell.excess - cell.waits());
            RegressionSums queue = RegressionSums.of(list, Cell::waits, cell -> cell.excess - cell.waits());
            double shared = RegressionSums.of(list, Cell::slowdown, Cell::waits).xy();
            evidence += speed.xy() - shared * queue.xy() / (queue.xx() + pull);
            precision += speed.xx() - shared * shared / (queue.xx() + pull);
        }
        double share = Statistics.clamp(Statistics.orZero(evidence / precision), 0, 1);
        return map((c, list) -> {
            double usual =
                    RegressionSums.of(list, Cell::slowdown, Cell::slowdown).meanX();
            return list.stream()
                    .map(cell -> cell.less(share * (cell.slowdown - usual)))
                    .toList();
        });
    }

    /** Users would cycle too fast in a model without its delays, so the unexplained time is spent thinking. */
    private static OperatingLoad atMeasuredThroughput(FittedSystem fit, LoadLevel level) {
        OperatingLoad load = level.load();
        for (int round = 0; round < 2 && load.population() > 0; round++) {
            SteadyState state = SteadyState.of(fit, load).orElse(null);
            if (state == null) {
                break;
            }
            double[] thinkTime = level.load().thinkTime().clone();
            for (int c = 0; c < thinkTime.length; c++) {
                double explained =
                        state.responseTime(fit.structure().workloads().get(c));
                thinkTime[c] += Math.max(0, Statistics.orZero(level.responseTime()[c] - explained));
            }
            load = load.withThinkTime(thinkTime);
        }
        return load;
    }

    private static List<Stop> stops(FittedSystem fit, LoadLevel level, SteadyState state) {
        List<Stop> stops = new ArrayList<>();
        for (Station station : fit.structure().under(null)) {
            double stretch = state.model()
                    .resource(station.name())
                    .inflation(state.solved().resource(station.name()).utilization());
            double busy = level.busy()[fit.structure().stations().indexOf(station)];
            double unexplained =
                    busy / (stretch * fit.of(station).work(level.load().throughput())) - 1;
            // Demands that fall with load already stand for a machine that is slower when idle.
            boolean open = station.processor() && fit.of(station).overhead() >= 0;
            stops.add(new Stop(station, stretch, open ? Statistics.orZero(Math.min(1, unexplained)) : 0));
        }
        return stops;
    }

    private static Cell cell(
            int index, LoadLevel level, int c, String name, List<Stop> outermost, SteadyState state, double mostUsers) {
        WorkloadResult result = state.solved().workload(name);
        Map<String, Demand> demands = state.model().workload(name).work().demands();
        double service = 0;
        double queueWait = 0;
        double poolWait = 0;
        double slowdown = 0;

        for (Stop stop : outermost) {
            Station station = stop.station;
            Demand demand = demands.get(station.name());
            double residence = result.residenceAt(station.name());
            if (station.held()) {
                poolWait += residence;
            } else if (demand != null) {
                double served = demand.seconds() * stop.stretch;

                slowdown += residence * stop.unexplained;
                service += served;
                queueWait += Math.max(0, residence - served);
            }
        }
        // A user's wait at a full resource is set by the response time law; no calibration can shorten it.
        double open = level.load().closed(c) ? 0 : 1;
        double measured = level.responseTime()[c];
        double users = level.load().population();
        double error = Math.hypot(
                level.error()[c], users > 0 ? Thresholds.FEWER_USERS_ERROR * Math.log(mostUsers / users) : 0);
        return new Cell(
                index,
                measured,
                1 / Statistics.square(measured * error),
                service,
                open * queueWait,
                open * poolWait,
                open * slowdown,
                measured - result.responseTime() + open * (queueWait + poolWait));
    }
}
