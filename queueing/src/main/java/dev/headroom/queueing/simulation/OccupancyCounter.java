package dev.headroom.queueing.simulation;

/** How many requests are at a resource and how many of its servers work, summed over time. */
final class OccupancyCounter {
    private final EventScheduler scheduler;
    private final double backgroundServers;
    private int present;
    private double busy;
    private double changedAt;
    private double readAt;
    private long visits;
    private double busySeconds;
    private double presentSeconds;

    OccupancyCounter(EventScheduler scheduler, double backgroundServers) {
        this.scheduler = scheduler;
        this.backgroundServers = backgroundServers;
    }

    int present() {
        return present;
    }

    void enter() {
        catchUp();
        present++;
    }

    void leave() {
        catchUp();
        present--;
        visits++;
    }

    void setBusy(double servers) {
        catchUp();
        busy = servers;
    }

    /** Counts a whole visit at once, where nobody waits. */
    void pass(double seconds) {
        visits++;
        busySeconds += seconds;
        presentSeconds += seconds;
    }

    /** The totals since the last reading. */
    SimulatedCounters.Use read() {
        catchUp();
        SimulatedCounters.Use use = new SimulatedCounters.Use(
                visits, busySeconds + backgroundServers * (changedAt - readAt), presentSeconds);
        readAt = changedAt;
        visits = 0;
        busySeconds = 0;
        presentSeconds = 0;
        return use;
    }

    private void catchUp() {
        double elapsed = scheduler.now() - changedAt;
        changedAt = scheduler.now();
        busySeconds += busy * elapsed;
        presentSeconds += present * elapsed;
    }
}
