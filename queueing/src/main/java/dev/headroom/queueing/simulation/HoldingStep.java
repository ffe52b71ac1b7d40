package dev.headroom.queueing.simulation;

import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Takes a place in a pool, a lock or a device, does some work, and gives the place back. */
record HoldingStep(
        EventScheduler scheduler,
        TimeSpentCounter.Recorder recorder,
        SimulatedPool pool,
        Deque<SimulationEvent> line,
        RequestStep work)
        implements RequestStep {
    @Override
    public @Nullable SimulationEvent begin(SimulationEvent then) {
        return pool.acquire(line, new SimulationEvent() {
            private double from = scheduler.now();
            private boolean begun;

            @Override
            @Nullable
            SimulationEvent happen() {
                double elapsed = scheduler.now() - from;
                if (begun) {
                    recorder.use(elapsed);
                    pool.release(elapsed);
                    return then;
                }
                recorder.reside(elapsed);
                from = scheduler.now();
                begun = true;
                return work.begin(this);
            }
        });
    }
}
