package dev.headroom.app.cli;

import java.io.PrintWriter;

/** Shows how far a long read has come: as a bar that redraws itself on a terminal, and as a line for each tenth elsewhere. */
final class ProgressBar {
    private static final int WIDTH = 30;

    private final PrintWriter out;
    private final String task;
    private final boolean terminal;
    private int shown = -1;

    ProgressBar(PrintWriter out, String task, boolean terminal) {
        this.out = out;
        this.task = task;
        this.terminal = terminal;
    }

    /** @param share from 0 to 1; at 1 the bar is wiped */
    void show(double share) {
        int percent = terminal ? (int) (100 * share) : 10 * (int) (10 * share);
        if (percent == shown) {
            return;
        }
        shown = percent;
        int filled = WIDTH * percent / 100;
        String bar = task + " [" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + percent + "%";
        out.print(
                terminal
                        ? "\r" + (percent < 100 ? bar : " ".repeat(bar.length()) + "\r")
                        : task + ": " + percent + "%\n");
        out.flush();
    }
}
