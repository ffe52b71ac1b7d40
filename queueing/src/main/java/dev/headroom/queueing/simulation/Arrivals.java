package dev.headroom.queueing.simulation;

import org.jspecify.annotations.Nullable;

/** A Poisson stream of work that belongs to no workload. */
final class Arrivals extends Event {
    private final Agenda agenda;
    private final double meanGap;
    private final Stop work;

    private Arrivals(Agenda agenda, double meanGap, Stop work) {
        this.agenda = agenda;
        this.meanGap = meanGap;
        this.work = work;
    }

    static void start(Agenda agenda, double meanGap, Stop work) {
        agenda.after(agenda.chance.exponential(meanGap), new Arrivals(agenda, meanGap, work));
    }

    @Override
    @Nullable
    Event happen() {
        agenda.after(agenda.chance.exponential(meanGap), this);
        return work.begin(new Event() {
            @Override
            @Nullable
            Event happen() {
                return null;
            }
        });
    }
}
