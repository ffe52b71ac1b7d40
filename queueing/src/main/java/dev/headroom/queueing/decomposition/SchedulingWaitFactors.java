package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.feedback.FeedbackQueue;
import dev.headroom.queueing.feedback.RepeatedVisits;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.preemption.PreemptedFlow;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How a queue's scheduling changes each use's wait, as a multiple of its wait under processor sharing. */
final class SchedulingWaitFactors {
    private static final double FULLEST = 1 - 1e-9;
    /** With more uses than this, waits are in inverse proportion to weights, as they are near saturation. */
    private static final int MOST_EQUATIONS = 100;

    private final OperatingPoint point;
    private final int station;
    private final List<ResourceUse> uses;
    // By use: its part of what the background leaves, the mean time of a visit, and the mean rest of one under way.
    private final double[] load;
    private final double[] visit;
    private final double[] residual;

    private double total;

    private SchedulingWaitFactors(OperatingPoint point, int station) {
        this.point = point;
        this.station = station;
        uses = point.layout.byResource.get(station);
        load = new double[uses.size()];
        visit = new double[uses.size()];
        residual = new double[uses.size()];
        double room = point.rates(station).peak() - point.background(station);
        for (int i = 0; i < load.length; i++) {
            Demand demand = uses.get(i).demand();
            load[i] = point.load(uses.get(i)) / room;
            visit[i] = demand.serviceTime();
            residual[i] = demand.residualTime();
            total += load[i];
        }
        for (int i = 0; i < load.length && total > FULLEST; i++) {
            load[i] *= FULLEST / total;
        }
        total = Math.min(total, FULLEST);
    }

    static double[] factors(OperatingPoint point, int station) {
        double[] factors = new double[point.layout.byResource.get(station).size()];
        Arrays.fill(factors, 1);
        switch (point.layout.resources[station].scheduling()) {
            case FCFS -> new SchedulingWaitFactors(point, station).inOrder(factors);
            case PRIORITY -> Arrays.setAll(factors, new SchedulingWaitFactors(point, station)::preemptive);
            case WEIGHTED -> new SchedulingWaitFactors(point, station).weighted(factors);
            case PROCESSOR_SHARING -> {}
        }
        return factors;
    }

    /** The wait for a pool that admits by priority, as a multiple of the wait in order of arrival (Cobham). */
    static double admission(OperatingPoint point, ResourceUse taker, double utilization) {
        IndexedModel layout = point.layout;
        if (layout.resources[taker.resource()].scheduling() != Resource.Scheduling.PRIORITY) {
            return 1;
        }
        double busy = Math.min(utilization, FULLEST);
        double perLoad = busy / point.total(taker.resource());
        double above = 0;
        double notBelow = 0;
        for (ResourceUse other : layout.byResource.get(taker.resource())) {
            int order = Integer.compare(
                    layout.workloads[other.workload()].priority(), layout.workloads[taker.workload()].priority());
            above += order > 0 ? perLoad * point.load(other) : 0;
            notBelow += order >= 0 ? perLoad * point.load(other) : 0;
        }
        return (1 - busy) / (1 - above) / (1 - notBelow);
    }

    /** The waits of arrivals. Those of users come from {@link UsersInOrder}. */
    private void inOrder(double[] factors) {
        if (uses.stream().allMatch(use -> Double.isFinite(point.users[use.workload()]))) {
            return;
        }
        List<RepeatedVisits> kinds =
                uses.stream().map(use -> point.visits(use, 1)).toList();
        double[] ofOneServer = new FeedbackQueue(kinds, total).waitFactors();
        double sooner = point.serversInOrder(station).sooner(total);
        Arrays.setAll(factors, i -> withoutDeferredWait(uses.get(i), ofOneServer[i] * sooner));
    }

    /** The part of an open holder's wait that is spent in its pool's line is taken out, and noted in {@link OperatingPoint#deferred}. */
    private double withoutDeferredWait(ResourceUse use, double factor) {
        if (use.scope() == point.layout.outside || factor <= 1 || Double.isFinite(point.users[use.workload()])) {
            return factor;
        }
        double deferred = (factor - 1) * shutOut(use.scope());
        point.deferred[use.id()] = deferred * sharedWait(total) * point.seconds[use.id()];
        return factor - deferred;
    }

    /**
     * The share of the wait for the visits under way that a pool's takers spend outside it. Another's long visit holds up no more of them than
     * there are slots, so counting it in every holding time would make the pool fill far too soon.
     */
    private double shutOut(int pool) {
        double flow = 0;
        double underWay = 0;
        double others = 0;
        double othersUnderWay = 0;
        double othersSquares = 0;
        for (int i = 0; i < load.length; i++) {
            underWay += load[i] * residual[i];
            if (uses.get(i).scope() == pool) {
                flow += point.throughput[uses.get(i).workload()];
            } else {
                others += load[i];
                othersUnderWay += load[i] * residual[i];
                othersSquares += load[i] * residual[i] * residual[i];
            }
        }
        if (!(othersUnderWay > 0)) {
            return 0;
        }
        double lasting = othersSquares / othersUnderWay / point.rates(station).peak() / (1 - others);
        double arriving = flow * lasting;
        return othersUnderWay / underWay * arriving / (arriving + point.layout.slots(pool));
    }

    /**
     * Preemptive resume, with sharing inside a level; with several servers, scaled by their chance of being all busy.
     * Of the wait for urgent work that is already there, a holder spends only a part here; the rest is noted in
     * {@link OperatingPoint#deferred}.
     */
    private double preemptive(int i) {
        double shared = sharedWait(total);
        if (shared <= 1e-12) {
            return 1;
        }
        ResourceUse use = uses.get(i);
        PriorityLevel level = point.level(station, point.layout.priority(use));
        double above = level.above;
        double busy = above + level.equal;
        double slowing = 1 / (1 - busy) / (1 - above);
        double scale = (1 - busy) / busy * sharedWait(busy);
        double counted = countedHere(use, level) * (1 - heldBack(use, level));
        double backlog = counted * level.lostPerDemand(use);
        double stall =
                slowing * counted * level.urgentRest / point.rates(station).peak();
        double caught = caught(use.scope(), stall, 1 + scale * above / (1 - above));
        point.deferred[use.id()] = (1 - caught) * backlog * point.seconds[use.id()];
        return (scale * (above / (1 - above) + slowing * level.equal) + caught * backlog) / shared;
    }

    /** The share of the urgent work under way whose stalls are not already counted by one of the workload's pools. */
    private double countedHere(ResourceUse use, PriorityLevel level) {
        int highest = PoolPreemption.countedAbove(point.layout, use.workload(), station);
        UrgentBacklog counted = UrgentBacklog.of(point, station, level.priority, highest);
        UrgentBacklog all = UrgentBacklog.of(point, station, level.priority, Integer.MAX_VALUE);
        return counted.load() > 0 ? counted.load() / all.load() * counted.rest() / all.rest() : 0;
    }

    /** The share of that work which needs the same pool and finds it full. It then waits its turn, and preempts nobody. */
    private double heldBack(ResourceUse use, PriorityLevel level) {
        if (use.scope() == point.layout.outside) {
            return 0;
        }
        int highest = PoolPreemption.countedAbove(point.layout, use.workload(), station);
        double holding = 0;
        double urgent = 0;
        double inPool = 0;
        for (int i = 0; i < load.length; i++) {
            ResourceUse other = uses.get(i);
            int priority = point.layout.priority(other);
            double underWay = priority > level.priority && priority <= highest ? load[i] * residual[i] : 0;
            urgent += underWay;
            inPool += other.scope() == use.scope() ? underWay : 0;
            holding += other.scope() == use.scope() ? point.load(other) : 0;
        }
        double backlog = holding
                + point.flow(use.scope())
                        * level.urgentRest
                        / point.rates(station).peak();
        return inPool > 0
                ? inPool / urgent * (1 - PreemptedFlow.admitted(backlog, point.layout.slots(use.scope())))
                : 0;
    }

    /**
     * The share of the wait for a stall of exponential length that is spent inside a scope. Once the spare slots are
     * taken, later requests wait outside.
     */
    private double caught(int scope, double stall, double stretch) {
        IndexedModel layout = point.layout;
        if (scope == layout.outside || stall == 0) {
            return 1;
        }
        double holders = 0;
        for (ResourceUse use : uses) {
            holders += use.scope() == scope ? point.load(use) * stretch : 0;
        }
        return -Math.expm1(-Math.max(0, layout.slots(scope) - holders) / (point.flow(scope) * stall));
    }

    private double sharedWait(double utilization) {
        ServiceRates rates = point.rates(station);
        double background = point.background(station);
        return Math.max(
                0, rates.stretch(background + utilization * (rates.peak() - background)) - rates.stretch(background));
    }

    /** The linear equations of discriminatory processor sharing with exponential visits (Fayolle, Mitrani and Iasnogorodski). */
    private void weighted(double[] factors) {
        int size = load.length;
        if (size > MOST_EQUATIONS) {
            double mean = IntStream.range(0, size)
                            .mapToDouble(j -> load[j] / weight(j))
                            .sum()
                    / total;
            Arrays.setAll(factors, i -> 1 / (weight(i) * mean));
            return;
        }
        double[][] rows = new double[size][size + 1];
        for (int i = 0; i < size; i++) {
            rows[i][i] = 1;
            for (int j = 0; j < size; j++) {
                double part = load[j] * urgency(j) / (urgency(i) + urgency(j));
                rows[i][i] -= part;
                rows[i][j] -= part * visit[j] / visit[i];
                rows[i][size] += part * (1 + visit[j] / visit[i]);
            }
        }
        // The unknowns are waits per second of demand. The matrix is an M-matrix, so it needs no pivoting.
        for (int pivot = 0; pivot < size; pivot++) {
            for (int i = 0; i < size; i++) {
                double times = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
                for (int j = pivot; j <= size; j++) {
                    rows[i][j] -= times * rows[pivot][j];
                }
            }
        }
        Arrays.setAll(factors, i -> Math.max(0, rows[i][size] / rows[i][i] * (1 - total) / total));
    }

    private double urgency(int i) {
        return weight(i) / visit[i];
    }

    private double weight(int i) {
        return point.layout.workloads[uses.get(i).workload()].weight();
    }
}
