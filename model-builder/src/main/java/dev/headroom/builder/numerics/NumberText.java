package dev.headroom.builder.numerics;

import java.util.Locale;

/** Numbers in sentences, written the same in every locale. */
public final class NumberText {
    private NumberText() {}

    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
