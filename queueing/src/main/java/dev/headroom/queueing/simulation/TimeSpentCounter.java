package dev.headroom.queueing.simulation;

/** What one workload's requests have spent at one resource or task. */
final class TimeSpentCounter {
    /** Seconds that are part of response times. */
    double residence;

    /** Seconds of service or of holding. */
    double busy;

    /** Writes to an account; time spent after a reply is nobody's response time. */
    record Recorder(TimeSpentCounter account, boolean awaited) {
        void reside(double seconds) {
            if (awaited) {
                account.residence += seconds;
            }
        }

        void use(double seconds) {
            account.busy += seconds;
        }
    }
}
