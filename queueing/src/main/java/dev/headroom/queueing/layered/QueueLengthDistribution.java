package dev.headroom.queueing.layered;

/**
 * How many requests an arrival finds at a server, as a birth and death distribution with a given mean.
 *
 * <p>Births fall off as a finite source's do. Deaths follow the server's rate; threads finish more slowly the more of
 * them are busy, if they compete beneath. This is exact for M/M/m, and for threads in front of one shared processor.
 *
 * @param stretch at a queue, the mean residence time in service times; at threads, 1 + the wait in holding times
 * @param full the chance of finding every server busy
 * @param filling how many more servers are busy for each further request present
 *
 * @param elasticity the relative change of the residence time with a relative change of that mean
 */
record QueueLengthDistribution(double stretch, double full, double filling, double elasticity) {
    private static final double NEGLIGIBLE = 1e-14;
    /** A larger crowd at a server that has room for it is counted in groups, so that the sums stay short. */
    private static final double MOST_COUNTED = 500;

    /** A distribution needs some room above its mean. */
    static final double NEARLY_ALL = 1 - 1e-4;

    /**
     * @param sources how many requests could be there at most; may be infinite
     * @param slowing how much longer threads are held for each other one that is busy, in their time when alone
     */
    static QueueLengthDistribution met(RequestFlow flow, double mean, double sources, double slowing) {
        RequestGraphNode server = flow.server;
        if (server.size == 1 && server.resource.speedup().isEmpty()) {
            return new QueueLengthDistribution(1 + mean, mean / (1 + mean), 1 / (1 + mean), mean / (1 + mean));
        }
        if (mean < NEGLIGIBLE) {
            return new QueueLengthDistribution(1 / server.rate(1), 0, 1, 0);
        }
        double group = Math.max(1, Math.min(mean, server.size) / MOST_COUNTED);
        Sums sums = new Sums(server, group, Math.max(sources, mean / NEARLY_ALL) / group, slowing * group);
        flow.crowdIntensity = sums.fit(mean / group, flow.crowdIntensity);
        double variance = Math.max(NEGLIGIBLE * sums.mean, sums.squares - sums.mean * sums.mean);
        double slope = Math.max(0, (sums.timeByCount - sums.time * sums.mean) / variance);
        double held = 1 + sums.slowing * sums.others;
        double wait = Math.max(0, sums.mean - sums.others) * (1 + sums.slowing * (sums.size - 1)) / sums.size / held;
        return new QueueLengthDistribution(
                server.role == RequestGraphNode.Role.THREADS ? 1 + wait : sums.time,
                sums.busy - sums.others,
                Math.max(0, Math.min(1, (sums.busyByCount - sums.busy * sums.mean) / variance)),
                Math.min(mean / (1 + mean), mean / group * slope / sums.time));
    }

    /** The distribution's moments at one birth intensity. */
    private static final class Sums {
        private final RequestGraphNode server;
        private final double group;
        private final double size;
        private final double sources;
        private final double slowing;
        private final double head;
        private final double fullRate;
        private final double tailRatio;
        private double mean;
        private double squares;
        private double time;
        private double timeByCount;
        private double others;
        private double busy;
        private double busyByCount;

        Sums(RequestGraphNode server, double group, double sources, double slowing) {
            this.group = group;
            size = server.size / group;
            this.server = server;
            this.sources = sources;
            this.slowing = slowing;
            head = Math.ceil(size * Math.max(1, server.resource.speedup().size()));
            fullRate = deaths(head);
            tailRatio = births(head) / fullRate;
        }

        /** Finds the intensity that gives the mean, by Newton's method on the reciprocal within a bracket. */
        double fit(double wanted, double guess) {
            double low = 0;
            double high = 1 / tailRatio;
            double intensity = guess > 0 && guess < high ? guess : Math.min(wanted, high * wanted / (1 + wanted));
            for (int round = 0; round < 100; round++) {
                sum(intensity);
                if (Math.abs(mean - wanted) <= 1e-10 * wanted * (1 + wanted * 1e-5)) {
                    break;
                }
                if (mean < wanted) {
                    low = intensity;
                } else {
                    high = intensity;
                }
                double variance = Math.max(NEGLIGIBLE * mean, squares - mean * mean);
                double step = Math.min(3, Math.max(-3, (wanted - mean) / variance * mean / wanted));
                double next = intensity * Math.exp(step);
                intensity = next > low && next < high ? next : (low + high) / 2;
            }
            return intensity;
        }

        private double births(double present) {
            return Math.max(0, 1 - present / sources);
        }

        private double deaths(double present) {
            return server.rate(present * group) / group / (1 + slowing * (Math.min(present, size) - 1));
        }

        private void sum(double intensity) {
            double total = 0;
            mean = 0;
            squares = 0;
            time = 0;
            timeByCount = 0;
            others = 0;
            busy = 0;
            busyByCount = 0;
            double weight = 1;
            for (int n = 0; n < head && weight > NEGLIGIBLE * NEGLIGIBLE * total; n++) {
                double slowness = 1 / deaths(n + 1);
                double residence = (n + 1) * slowness;
                total += weight;
                mean += weight * n;
                squares += weight * n * n;
                time += weight * residence;
                timeByCount += weight * residence * n;
                others += weight * Math.min(n, size - 1);
                busy += weight * Math.min(n, size);
                busyByCount += weight * Math.min(n, size) * n;
                weight *= intensity * births(n) * slowness;
                if (weight > 1e100) {
                    divideBy(weight);
                    total /= weight;
                    weight = 1;
                }
            }
            double beyond = intensity * tailRatio / (1 - intensity * tailRatio);
            double tail = weight * (1 + beyond);
            double count = head + beyond;
            double square = count * count + beyond * (1 + beyond);
            mean += tail * count;
            squares += tail * square;
            time += tail * (count + 1) / fullRate;
            timeByCount += tail * (square + count) / fullRate;
            others += tail * (size - 1);
            busy += tail * size;
            busyByCount += tail * size * count;
            divideBy(total + tail);
        }

        private void divideBy(double total) {
            mean /= total;
            squares /= total;
            time /= total;
            timeByCount /= total;
            others /= total;
            busy /= total;
            busyByCount /= total;
        }
    }
}
