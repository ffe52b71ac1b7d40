package dev.headroom.queueing.balance;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a user of one workload can be: thinking, visiting a resource, or waiting for a pool or lock. The places of a
 * workload form a tree with thinking at its root, and with what is done while holding beneath each pool or lock.
 *
 * <p>A model gives visits but no routes. Where nothing is visited more than once, the parts are taken in turn.
 * Otherwise each next part is drawn in proportion to its visits, which keeps the state free of counters.
 */
final class UserPosition {
    final String workload;
    final @Nullable UserPosition parent;

    /** Null for thinking. */
    final @Nullable String resource;

    final Demand demand;
    final List<UserPosition> parts = new ArrayList<>();

    /** The character that stands for a user here. */
    char code;

    private UserPosition(String workload, @Nullable UserPosition parent, @Nullable String resource, Demand demand) {
        this.workload = workload;
        this.parent = parent;
        this.resource = resource;
        this.demand = demand;
    }

    static UserPosition root(String workload, double thinkTime, Work work) {
        return new UserPosition(workload, null, null, Demand.of(thinkTime)).containing(work);
    }

    private UserPosition containing(Work work) {
        work.demands().forEach((name, asked) -> {
            if (asked.seconds() > 0) {
                parts.add(new UserPosition(workload, this, name, asked));
            }
        });
        work.holding()
                .forEach((name, held) ->
                        parts.add(new UserPosition(workload, this, name, Demand.of(0)).containing(held)));
        return this;
    }

    Stream<UserPosition> andBeneath() {
        return Stream.concat(Stream.of(this), parts.stream().flatMap(UserPosition::andBeneath));
    }

    /** Whether a user here waits for a pool or lock. */
    boolean waits() {
        return parent != null && demand.serviceTime() == 0;
    }

    boolean holds(String pool) {
        return parent != null && (pool.equals(parent.resource) || parent.holds(pool));
    }

    /** Mean times that a request comes here. */
    double visits() {
        return demand.visits();
    }

    /** The chance that no part is visited at all. */
    double skipped() {
        return 1 - Arrays.stream(after(-1)).sum();
    }

    /** The chance of each part coming next after the one with this index, or first after -1. The rest is the end. */
    double[] after(int done) {
        double[] chances = parts.stream().mapToDouble(UserPosition::visits).toArray();
        double total = Arrays.stream(chances).sum();
        boolean drawn = Arrays.stream(chances).anyMatch(visits -> visits > 1);
        double left = 1;
        for (int i = 0; i < chances.length; i++) {
            if (drawn) {
                chances[i] *= (done < 0 ? 1 : 1 - 1 / total) / total;
            } else {
                chances[i] *= i > done ? left : 0;
                left -= chances[i];
            }
        }
        return chances;
    }
}
