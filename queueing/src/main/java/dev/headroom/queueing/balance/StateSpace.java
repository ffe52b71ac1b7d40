package dev.headroom.queueing.balance;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;

/**
 * The states of a closed model and the moves between them. A state is a string with one character for each user, which
 * stands for a {@link UserPosition}. Users are grouped by resource, and keep their order of arrival only where it matters.
 */
final class StateSpace {
    private final Model model;
    private final List<UserPosition> roots = new ArrayList<>();
    private final List<UserPosition> places = new ArrayList<>();
    private final List<double[]> firsts = new ArrayList<>();
    private final List<double[]> nexts = new ArrayList<>();
    private final int[] line;

    /** The model's workloads must be closed. */
    StateSpace(Model model) {
        this.model = model;
        model.workloads()
                .forEach((name, workload) ->
                        roots.add(UserPosition.root(name, closed(name).thinkTime(), workload.work())));
        roots.stream().flatMap(UserPosition::andBeneath).forEach(places::add);
        List<String> resources = List.copyOf(model.resources().keySet());
        line = places.stream()
                .mapToInt(place -> place.resource == null ? -1 : resources.indexOf(place.resource))
                .toArray();
        for (UserPosition place : places) {
            place.code = (char) firsts.size();
            firsts.add(place.after(-1));
            nexts.add(place.parent == null ? new double[0] : place.parent.after(place.parent.parts.indexOf(place)));
        }
    }

    List<UserPosition> places() {
        return places;
    }

    Intensity.Closed closed(String workload) {
        return (Intensity.Closed) model.workload(workload).intensity();
    }

    /** An upper bound on the number of states. */
    double bound() {
        Map<Integer, List<UserPosition>> byLine = places.stream()
                .filter(place -> place.parent != null || place.demand.serviceTime() > 0)
                .collect(Collectors.groupingBy(place -> line[place.code], TreeMap::new, Collectors.toList()));
        List<StateCount.Line> lines = new ArrayList<>();
        for (List<UserPosition> together : byLine.values()) {
            List<Long> counts = roots.stream()
                    .map(root -> together.stream()
                            .filter(place -> place.workload.equals(root.workload))
                            .count())
                    .toList();
            lines.add(new StateCount.Line(counts, keepsOrder(together.get(0))));
        }
        return StateCount.bound(
                roots.stream()
                        .mapToDouble(root -> closed(root.workload).users())
                        .toArray(),
                lines);
    }

    String start() {
        String[] state = {""};
        for (UserPosition root : roots) {
            for (int user = 0; user < closed(root.workload).users(); user++) {
                rest(state[0], root, 1, (next, chance) -> state[0] = next);
            }
        }
        return state[0];
    }

    /** By user, the seconds of service or thought that it gets each second. */
    double[] speeds(String state) {
        double[] speeds = new double[state.length()];
        int to;
        for (int from = 0; from < state.length(); from = to) {
            UserPosition first = places.get(state.charAt(from));
            to = from + 1;
            while (to < state.length() && line[state.charAt(to)] == line[first.code]) {
                to++;
            }
            if (first.resource == null || model.resource(first.resource).kind() == Resource.Kind.DELAY) {
                Arrays.fill(speeds, from, to, 1);
            } else if (!first.waits()) {
                List<Workload> present = state.substring(from, to)
                        .chars()
                        .mapToObj(code -> model.workload(places.get(code).workload))
                        .toList();
                System.arraycopy(
                        ServiceShares.speeds(model.resource(first.resource), present), 0, speeds, from, to - from);
            }
        }
        return speeds;
    }

    /** Gives each state that can come next, with its rate. A state may be given more than once. */
    void moves(String state, ObjDoubleConsumer<String> next) {
        double[] speeds = speeds(state);
        double speed = 0;
        for (int user = 0; user < state.length(); user++) {
            speed += speeds[user];
            boolean sameFollows = user + 1 < state.length() && state.charAt(user + 1) == state.charAt(user);
            if (speed > 0 && !sameFollows) {
                UserPosition place = places.get(state.charAt(user));
                String others = state.substring(0, user) + state.substring(user + 1);
                double rate = speed / place.demand.serviceTime();
                if (place.parent == null) {
                    begin(others, place, rate * (1 - place.skipped()), next);
                } else {
                    leave(others, place, rate, next);
                }
                speed = 0;
            }
        }
    }

    private void leave(String state, UserPosition done, double rate, ObjDoubleConsumer<String> next) {
        UserPosition whole = Objects.requireNonNull(done.parent);
        double[] chances = nexts.get(done.code);
        double ending = 1;
        for (int i = 0; i < chances.length; i++) {
            enter(state, whole.parts.get(i), rate * chances[i], next);
            ending -= chances[i];
        }
        if (ending < 1e-14) {
            return;
        }
        if (whole.parent == null) {
            rest(state, whole, rate * ending, next);
        } else {
            release(state, whole, rate * ending, (released, share) -> leave(released, whole, share, next));
        }
    }

    private void rest(String state, UserPosition root, double rate, ObjDoubleConsumer<String> next) {
        if (root.demand.serviceTime() > 0) {
            next.accept(with(state, root), rate);
        } else {
            begin(state, root, rate, next);
        }
    }

    /** Goes to the first part of a request or of a held section, given that there is one. */
    private void begin(String state, UserPosition whole, double rate, ObjDoubleConsumer<String> next) {
        double[] chances = firsts.get(whole.code);
        double any = Arrays.stream(chances).sum();
        for (int i = 0; i < chances.length; i++) {
            enter(state, whole.parts.get(i), rate * chances[i] / any, next);
        }
    }

    private void enter(String state, UserPosition place, double rate, ObjDoubleConsumer<String> next) {
        if (rate == 0) {
            return;
        }
        if (place.waits() && isFree(state, Objects.requireNonNull(place.resource))) {
            begin(state, place, rate, next);
        } else {
            next.accept(with(state, place), rate);
        }
    }

    private boolean isFree(String state, String pool) {
        return state.chars().filter(code -> places.get(code).holds(pool)).count()
                < model.resource(pool).servers();
    }

    private void release(String state, UserPosition held, double rate, ObjDoubleConsumer<String> next) {
        for (int user = 0; user < state.length(); user++) {
            if (line[state.charAt(user)] == line[held.code]) {
                begin(state.substring(0, user) + state.substring(user + 1), places.get(state.charAt(user)), rate, next);
                return;
            }
        }
        next.accept(state, rate);
    }

    private String with(String state, UserPosition place) {
        int at = state.length();
        while (at > 0 && goesBefore(place, places.get(state.charAt(at - 1)))) {
            at--;
        }
        return state.substring(0, at) + place.code + state.substring(at);
    }

    private boolean goesBefore(UserPosition place, UserPosition other) {
        if (line[place.code] != line[other.code]) {
            return line[place.code] < line[other.code];
        }
        if (!keepsOrder(place)) {
            return place.code < other.code;
        }
        return model.resource(Objects.requireNonNull(place.resource)).scheduling() == Resource.Scheduling.PRIORITY
                && model.workload(place.workload).priority()
                        > model.workload(other.workload).priority();
    }

    private boolean keepsOrder(UserPosition place) {
        if (place.resource == null) {
            return false;
        }
        Resource resource = model.resource(place.resource);
        return resource.isHeld()
                || (resource.kind() != Resource.Kind.DELAY && resource.scheduling() == Resource.Scheduling.FCFS);
    }
}
