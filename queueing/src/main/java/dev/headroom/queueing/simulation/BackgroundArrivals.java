package dev.headroom.queueing.simulation;

import org.jspecify.annotations.Nullable;

/** A Poisson stream of work that belongs to no workload. */
final class BackgroundArrivals extends SimulationEvent {
    private final EventScheduler scheduler;
    private final double meanGap;
    private final RequestStep work;

    private BackgroundArrivals(EventScheduler scheduler, double meanGap, RequestStep work) {
        this.scheduler = scheduler;
        this.meanGap = meanGap;
        this.work = work;
    }

    static void start(EventScheduler scheduler, double meanGap, RequestStep work) {
        scheduler.after(scheduler.random.exponential(meanGap), new BackgroundArrivals(scheduler, meanGap, work));
    }

    @Override
    @Nullable
    SimulationEvent happen() {
        scheduler.after(scheduler.random.exponential(meanGap), this);
        return work.begin(new SimulationEvent() {
            @Override
            @Nullable
            SimulationEvent happen() {
                return null;
            }
        });
    }
}
