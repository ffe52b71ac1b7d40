package dev.headroom.builder.response;

import static dev.headroom.builder.numerics.Statistics.square;

import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.model.HiddenQueue.Shape;
import dev.headroom.builder.numerics.Erlang;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.response.ResponseTable.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks for a queue that no metric shows, in the way response times bend upward with load.
 *
 * <p>Little is known of such a queue: who visits it, how many servers it has, how regular its service is, how full it
 * got. Each combination on a grid is weighed by its prior and its fit, and the capacity and its interval are read from
 * that posterior. A user who arrives finds the queue as the others left it (Schweitzer's approximation), which lets
 * open and closed workloads share one formula.
 */
final class HiddenQueueSearch {

    private static final int STEPS = 48;
    private static final int MOST_SERVERS = 32;
    private static final double[] OPEN_QUEUEING = {0.35, 0.5, 0.7, 1, 1.4};
    private static final double[] CLOSED_QUEUEING = {1};

    private final ResponseTable table;
    private final boolean closed;
    private final List<GridPoint> points = new ArrayList<>();

    /**
     * One point of the grid.
     *
     * @param fullness the utilization at the heaviest level
     * @param waits by level, the wait per second of demand
     */
    private record GridPoint(Shape shape, double[] demands, double fullness, double[] waits, double logPrior) {}

    private record Guess(GridPoint point, double queueing, double misfit, double logPrior) {}

    /** The most probable queue, and the table with its waits taken out. */
    record Found(HiddenQueue queue, double[] waits, double misfit) {
        ResponseTable explain(ResponseTable table) {
            return table.map((c, cells) -> cells.stream()
                    .map(cell -> cell.less(queue.demands()[c] * (1 + queue.queueing() * waits[cell.level()])))
                    .toList());
        }
    }

    record Verdict(Found found, boolean proven) {}

    HiddenQueueSearch(ResponseTable table) {
        this.table = table;
        closed = closed(table);
        for (double[] visits : patterns()) {
            for (Shape shape : shapes()) {
                addPoints(visits, shape);
            }
        }
    }

    /**
     * A queue, if the table gives reason to suspect one. It is proven if it explains the response times far better than
     * bursty arrivals could, also at levels left out.
     */
    static Optional<Verdict> examine(ResponseTable table) {
        List<RegressionSums> lines = table.cells().stream()
                .map(cells -> RegressionSums.of(cells, Cell::waits, Cell::excess))
                .toList();
        if (table.levels().size() < (closed(table) ? 3 : 4) || Statistics.sum(growth(table)) == 0) {
            return Optional.empty();
        }
        HiddenQueueSearch search = new HiddenQueueSearch(table);
        return search.best(table).filter(search::material).flatMap(found -> {
            double dispersion = search.dispersion(table, found.misfit);
            double gain = burstiness(lines, dispersion) - found.misfit / dispersion;
            // Users cannot come in bursts, so for them a queue has no rival.
            boolean proven = search.closed
                    || (table.levels().size() < Thresholds.LEVELS_TO_SPARE_ONE
                            ? gain > 2 * Thresholds.HIDDEN_QUEUE_PROOF
                            : gain > Thresholds.HIDDEN_QUEUE_PROOF && search.predictsLevelsLeftOut());
            return gain < Thresholds.HIDDEN_QUEUE_SUSPICION
                    ? Optional.empty()
                    : Optional.of(new Verdict(found, proven));
        });
    }

    /** The chi-square of the best rival explanation, with what its improbability costs. */
    private static double burstiness(List<RegressionSums> lines, double dispersion) {
        double least = Double.POSITIVE_INFINITY;
        for (int step = 1; step <= 12; step++) {
            double shared = step * Thresholds.MOST_FELT_QUEUEING / 12;
            double deviation = Thresholds.FELT_QUEUEING_DEVIATION * Math.sqrt(Math.max(1, shared));
            double cost = square(Math.log(Math.max(1, shared)) / Thresholds.FELT_QUEUEING_DEVIATION);
            for (RegressionSums line : lines) {
                double own =
                        Statistics.clamp(line.slope(shared, deviation, dispersion), 0, Thresholds.MOST_FELT_QUEUEING);
                cost += line.misfit(own) / dispersion + square((own - shared) / deviation);
            }
            least = Math.min(least, cost);
        }
        return least;
    }

    Optional<Found> best(ResponseTable seen) {
        List<Guess> guesses = new ArrayList<>();
        List<RegressionSums> visible = seen.cells().stream()
                .map(cells -> RegressionSums.of(cells, Cell::waits, Cell::excess))
                .toList();
        points.forEach(point -> addGuesses(point, seen, visible, guesses));
        if (guesses.isEmpty()) {
            return Optional.empty();
        }
        double least = guesses.stream().mapToDouble(Guess::misfit).min().orElseThrow();
        double dispersion = dispersion(seen, least);
        guesses.sort(Comparator.comparingDouble(guess -> guess.point.fullness));
        double[] belief = guesses.stream()
                .mapToDouble(guess -> Math.exp(guess.logPrior - (guess.misfit - least) / (2 * dispersion)))
                .toArray();
        double median = fullnessAt(0.5, guesses, belief);
        Guess chosen = guesses.get(IntStream.range(0, belief.length)
                .filter(i -> guesses.get(i).point.fullness == median)
                .reduce((a, b) -> belief[b] > belief[a] ? b : a)
                .orElseThrow());
        HiddenQueue queue = new HiddenQueue(
                chosen.point.shape,
                chosen.point.demands,
                chosen.queueing,
                median / fullnessAt(0.95, guesses, belief),
                median / fullnessAt(0.05, guesses, belief),
                HiddenQueue.Source.INFERRED);
        return Optional.of(new Found(queue, chosen.point.waits, least));
    }

    private static boolean closed(ResponseTable table) {
        return table.levels().stream().anyMatch(level -> level.load().population() > 0);
    }

    private static double fullnessAt(double share, List<Guess> guesses, double[] belief) {
        return guesses.get(Statistics.indexAtShare(belief, share)).point.fullness;
    }

    /** Workloads in one window wait in the same queues, so their errors are not independent. */
    private double dispersion(ResponseTable seen, double misfit) {
        double freedom = Math.max(1, seen.size() - seen.workloadsTimed() - 2);
        return Math.max(
                        Thresholds.LEAST_DISPERSION
                                * Thresholds.LOAD_LEVELS
                                / table.levels().size(),
                        misfit / freedom)
                * Math.sqrt(seen.workloadsTimed());
    }

    private boolean material(Found found) {
        return IntStream.range(0, table.cells().size())
                .anyMatch(c -> table.cells().get(c).stream()
                        .anyMatch(cell -> found.queue.demands()[c] * found.queue.queueing() * found.waits[cell.level()]
                                > Thresholds.HIDDEN_QUEUE_WAIT * cell.measured()));
    }

    private boolean predictsLevelsLeftOut() {
        double gain = 0;
        for (int level = 0; level < table.levels().size(); level++) {
            ResponseTable seen = table.without(level);
            Optional<Found> found = best(seen);
            if (found.isPresent()) {
                gain += QueueingShareFit.fit(seen, QueueingShareFit.Detail.BY_WORKLOAD)
                                .misfit(table, level)
                        - QueueingShareFit.fit(found.get().explain(seen), QueueingShareFit.Detail.SHARED)
                                .misfit(found.get().explain(table), level);
            }
        }
        return gain > 0;
    }

    /** Every workload alike, or each as far as its response time outgrows theory. */
    private List<double[]> patterns() {
        double[] alike = Statistics.filled(table.cells().size(), 1);
        double[] growth = growth(table);
        double most = Statistics.quantile(growth, 1);
        return alike.length > 1 && most > 0
                ? List.of(
                        alike, Arrays.stream(growth).map(value -> value / most).toArray())
                : List.of(alike);
    }

    /** By workload, the seconds beyond theory that each further request a second brings; 0 unless clearly positive. */
    private static double[] growth(ResponseTable table) {
        return table.cells().stream()
                .map(cells -> RegressionSums.of(
                        cells,
                        cell -> table.levels().get(cell.level()).load().total(),
                        cell -> cell.excess() - cell.waits()))
                .mapToDouble(line -> line.xy() > 2 * Math.sqrt(line.xx()) ? line.xy() / line.xx() : 0)
                .toArray();
    }

    private List<Shape> shapes() {
        double present = table.levels().stream()
                .mapToDouble(
                        level -> Statistics.orZero(Statistics.dot(level.load().throughput(), level.responseTime())))
                .max()
                .orElse(0);
        List<Shape> shapes = new ArrayList<>(List.of(new Shape(1, 1, 1)));
        for (int count = 2; count <= MOST_SERVERS; count *= 2) {
            shapes.add(new Shape(count, 1, 1));
            // In an open system more stages look just like burstier arrivals, so only users can show them.
            if (closed) {
                shapes.add(new Shape(1, count, (int) Statistics.clamp(2 * present, 8.0 * count, 256)));
            }
        }
        return shapes;
    }

    private void addPoints(double[] visits, Shape shape) {
        double[] offered = table.levels().stream()
                .mapToDouble(level -> Statistics.dot(visits, level.load().throughput()))
                .toArray();
        double peak = Statistics.quantile(offered, 1);

        double width = shape.servers() * shape.stages();
        boolean alike = Statistics.sum(visits) == visits.length;
        double logPrior = (width == 1 ? 0 : -2) - (alike ? 0 : visits.length);
        for (int step = 1; step <= STEPS && peak > 0; step++) {
            // Even steps, closing up towards saturation, where a small change in fullness is a large one in waiting.
            double angle = Math.PI / 2 * step / (STEPS + 1);
            double fullness = Math.sin(angle);
            double[] waits = new double[offered.length];
            for (int level = 0; level < waits.length; level++) {
                double users = table.levels().get(level).load().population();
                double others = users > 0 ? Math.max(0, users - 1) / users : 1;
                waits[level] = Erlang.waiting(shape.servers(), others * fullness * offered[level] / peak);
            }
            double[] demands =
                    Arrays.stream(visits).map(v -> v * width * fullness / peak).toArray();
            points.add(new GridPoint(shape, demands, fullness, waits, logPrior + Math.log(Math.cos(angle))));
        }
    }

    private void addGuesses(GridPoint point, ResponseTable seen, List<RegressionSums> visible, List<Guess> guesses) {
        int size = visible.size();
        for (int c = 0; c < size; c++) {
            for (Cell cell : seen.cells().get(c)) {
                if (point.demands[c] > cell.measured() * (1 + 3 / (cell.measured() * Math.sqrt(cell.weight())))) {
                    return; // A request cannot be served for longer than it takes.
                }
            }
        }
        RegressionSums withExcess = RegressionSums.NONE;
        double withVisible = 0;
        for (int c = 0; c < size; c++) {
            // The search spends most of its time here, so both sums are taken in one pass, about the means already
            // known.
            RegressionSums known = visible.get(c);
            double sum = 0;
            double squares = 0;
            double byExcess = 0;
            for (Cell cell : seen.cells().get(c)) {
                double wait = point.demands[c] * point.waits[cell.level()];
                double weighted = cell.weight() * wait;
                sum += weighted;
                squares += weighted * wait;
                byExcess += weighted * (cell.excess() - known.meanY());
                withVisible += weighted * (cell.waits() - known.meanX());
            }
            double spread = known.weight() > 0 ? squares - sum * sum / known.weight() : 0;
            withExcess = withExcess.plus(new RegressionSums(known.weight(), 0, 0, spread, byExcess, known.yy()));
        }
        RegressionSums all = visible.stream().reduce(RegressionSums.NONE, RegressionSums::plus);
        for (double queueing : closed ? CLOSED_QUEUEING : OPEN_QUEUEING) {
            RegressionSums rest = new RegressionSums(
                    0, 0, 0, all.xx(), all.xy() - queueing * withVisible, withExcess.misfit(queueing));
            double felt = Statistics.clamp(
                    rest.slope(1, Thresholds.FELT_QUEUEING_DEVIATION, 1), 0, Thresholds.MOST_FELT_QUEUEING);
            // Service times mostly lie between constant (0.5) and exponential (1).
            double logPrior = point.logPrior - square(Math.log(queueing / 0.7) / 0.4) / 2;
            double misfit = rest.misfit(felt) + square((felt - 1) / Thresholds.FELT_QUEUEING_DEVIATION);
            guesses.add(new Guess(point, queueing, misfit, logPrior));
        }
    }
}
