package dev.headroom.ingest.window.batch;

/**
 * One of the sums that a window keeps.
 *
 * @param signal the key of its signal
 * @param name of its workload, resource or service; empty where the series lacks the labels that would give one
 * @param split the workload or caller, for a signal that is split by one
 * @param bound the upper bound, for a histogram's bucket
 */
public record TallyKey(long signal, String name, String split, double bound, Role role) {
    public enum Role {
        VALUE,
        /** Repeats what other series say, so it counts only where there are no others. */
        DUPLICATE,
        DIVISOR,
        /** Of requests that failed or were refused, which are no part of the value. */
        FAILED,
        /** Counts the times that a counter fell far, and not to zero. */
        FALLS
    }

    public TallyKey named(String value) {
        return new TallyKey(signal, value, split, bound, role);
    }

    public TallyKey falls() {
        return new TallyKey(signal, "", "", 0, Role.FALLS);
    }

    public void write(BinaryWriter out) {
        out.fixed(signal).text(name).text(split).number(role.ordinal()).flag(bound != 0);
        if (bound != 0) {
            out.real(bound);
        }
    }

    public static TallyKey read(BinaryReader in) {
        long signal = in.fixed();
        String name = in.text().intern();
        String split = in.text().intern();
        Role role = in.choice(Role.values());
        return new TallyKey(signal, name, split, in.flag() ? in.real() : 0, role);
    }
}
