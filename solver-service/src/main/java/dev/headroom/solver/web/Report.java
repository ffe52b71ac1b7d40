package dev.headroom.solver.web;

import dev.headroom.solver.fleet.Fleet;
import dev.headroom.solver.fleet.SystemView;
import java.util.stream.Collectors;

/** The dashboard as one file, which needs no server and no network. */
public final class Report {
    private Report() {}

    public static String html(Fleet fleet) {
        String text = fleet.systems().stream().map(SystemView::summary).collect(Collectors.joining("\n"));
        return "<!doctype html><meta charset=\"utf-8\"><title>Headroom</title><pre>"
                + text.replace("&", "&amp;").replace("<", "&lt;") + "</pre>";
    }
}
