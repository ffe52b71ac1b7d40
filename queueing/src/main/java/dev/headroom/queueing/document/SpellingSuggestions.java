package dev.headroom.queueing.document;

import dev.headroom.queueing.api.Internal;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Near matches for a mistyped name. */
@Internal
public final class SpellingSuggestions {
    private static final int MAX_LISTED = 12;
    private static final int MAX_COMPARED = 200;

    private SpellingSuggestions() {}

    /** An enum constant as files and flags spell it: lower case with hyphens. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A sentence that offers the nearest name, or lists the names where none is near. */
    public static String hint(String typed, Collection<String> names) {
        return names.stream()
                .min(Comparator.comparingInt(name -> distance(typed, name)))
                .map(nearest -> distance(typed, nearest) <= Math.max(1, Math.min(typed.length(), nearest.length()) / 3)
                        ? "Did you mean \"" + nearest + "\"?"
                        : "Choose from: " + names.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                                + (names.size() > MAX_LISTED ? ", ..." : "."))
                .orElse("There is nothing to choose from.");
    }

    /** Edits, counting a swap of neighbours as one and ignoring case, over the first 200 characters. */
    public static int distance(String first, String second) {
        String a = comparable(first);
        String b = comparable(second);
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }

    private static String comparable(String name) {
        return name.substring(0, Math.min(name.length(), MAX_COMPARED)).toLowerCase(Locale.ROOT);
    }
}
