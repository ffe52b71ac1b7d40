package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.List;

/**
 * Work that holds up other open requests at a queue for long. Loads are shares of what the background leaves.
 *
 * @param priority of those who are held up; the lowest, where the queue holds up all alike
 * @param stalling the load of that work
 * @param stalled the load of those who are held up
 * @param rest the mean demand that is left of such work when it is under way
 * @param longest the mean demand of a visit beyond which it is such work itself
 * @param lost the mean seconds that a visit loses because that work does not come evenly
 */
record QueueStalls(int priority, double stalling, double stalled, double rest, double longest, double lost) {
    private static final double FULLEST = 1 - 1e-6;

    /** A few short visits are always left to be held up. */
    private static final double MOST_STALLING = 0.95;

    static List<QueueStalls> at(OperatingPoint point, int station) {
        IndexedModel layout = point.layout;
        if (!layout.resources[station].isQueue()
                || layout.byResource.get(station).isEmpty()) {
            return List.of();
        }
        return switch (layout.resources[station].scheduling()) {
            case PRIORITY ->
                layout.byResource.get(station).stream()
                        .map(layout::priority)
                        .distinct()
                        .map(priority -> point.level(station, priority))
                        .map(level -> new QueueStalls(
                                level.priority,
                                level.above,
                                level.equal,
                                level.urgentRest,
                                Double.POSITIVE_INFINITY,
                                level.lost()))
                        .toList();
            case FCFS -> inOrder(point, station);
            case WEIGHTED, PROCESSOR_SHARING -> List.of();
        };
    }

    /** Visits that vary more than an exponential time does are taken as usual ones, and a few long ones that give their higher moments. */
    private static List<QueueStalls> inOrder(OperatingPoint point, int station) {
        double load = 0;
        double visits = 0;
        for (ResourceUse use : point.layout.byResource.get(station)) {
            load += point.load(use);
            visits += point.load(use) / use.demand().serviceTime();
        }
        ServiceRates rates = point.rates(station);
        double busy = Math.min(FULLEST, load / (rates.peak() - point.background(station)));
        double usual = load / visits;
        Moments rest = point.residualVisits(station).moments();
        double sooner = point.serversInOrder(station).sooner(busy);
        if (!(rest.mean() * sooner > usual * (1 + 1e-9))) {
            return List.of();
        }
        double longRest = Math.max(rest.mean(), rest.square() / rest.mean() / 2);
        double stalling = busy * Math.min(MOST_STALLING, (rest.mean() - usual) / (longRest - usual));
        double sharedWait = rates.stretch(point.total(station)) - rates.stretch(point.background(station));
        int lowest = point.layout.byResource.get(station).stream()
                .mapToInt(point.layout::priority)
                .min()
                .orElseThrow();
        return List.of(new QueueStalls(
                lowest,
                stalling,
                busy - stalling,
                longRest,
                (usual + longRest) / 2,
                (rest.mean() * sooner - usual) * sharedWait));
    }
}
