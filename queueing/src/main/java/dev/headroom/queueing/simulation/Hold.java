package dev.headroom.queueing.simulation;

import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Takes a place in a pool, a lock or a device, does some work, and gives the place back. */
record Hold(Agenda agenda, Account.Pen pen, Gate gate, Deque<Event> line, Stop work) implements Stop {
    @Override
    public @Nullable Event begin(Event then) {
        return gate.acquire(line, new Event() {
            private double from = agenda.now();
            private boolean begun;

            @Override
            @Nullable
            Event happen() {
                double elapsed = agenda.now() - from;
                if (begun) {
                    pen.use(elapsed);
                    gate.release(elapsed);
                    return then;
                }
                pen.reside(elapsed);
                from = agenda.now();
                begun = true;
                return work.begin(this);
            }
        });
    }
}
