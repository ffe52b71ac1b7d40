package dev.headroom.demo;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The share of requests that goes to each of the shop's pages. */
public enum PageMix {
    /** Mostly browsing, which is CPU work on the web tier. */
    EVERYDAY(0.7, 0.2, 0.1),
    /** Mostly checkouts, which hold database connections. */
    SALE(0.2, 0.1, 0.7);

    static final List<String> PAGES = List.of("/browse", "/search", "/checkout");

    private final double browse;
    private final double search;
    private final double checkout;

    PageMix(double browse, double search, double checkout) {
        this.browse = browse;
        this.search = search;
        this.checkout = checkout;
    }

    public Map<String, Double> byPage() {
        return new TreeMap<>(Map.of(PAGES.get(0), browse, PAGES.get(1), search, PAGES.get(2), checkout));
    }

    double[] shares() {
        return new double[] {browse, search, checkout};
    }
}
