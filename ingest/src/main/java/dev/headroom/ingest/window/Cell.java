package dev.headroom.ingest.window;

/**
 * One of the sums that a window keeps.
 *
 * @param signal the {@link Wiring.Slot#key} of its signal
 * @param name of its workload, resource or service; empty where the series lacks the labels that would give one
 * @param split the workload or caller, for a signal that is split by one
 * @param bound the upper bound, for a histogram's bucket
 */
record Cell(long signal, String name, String split, double bound, Role role) {
    enum Role {
        VALUE,
        /** Repeats what other series say, so it counts only where there are no others. */
        ECHO,
        DIVISOR,
        /** Of requests that failed or were refused, which are no part of the value. */
        FAILED,
        /** Counts the times that a counter fell far, and not to zero. */
        FALLS
    }

    Cell named(String value) {
        return new Cell(signal, value, split, bound, role);
    }

    Cell falls() {
        return new Cell(signal, "", "", 0, Role.FALLS);
    }

    void write(WireWriter out) {
        out.fixed(signal).text(name).text(split).number(role.ordinal()).flag(bound != 0);
        if (bound != 0) {
            out.real(bound);
        }
    }

    static Cell read(WireReader in) {
        long signal = in.fixed();
        String name = in.text();
        String split = in.text();
        Role role = in.choice(Role.values());
        return new Cell(signal, name, split, in.flag() ? in.real() : 0, role);
    }
}
