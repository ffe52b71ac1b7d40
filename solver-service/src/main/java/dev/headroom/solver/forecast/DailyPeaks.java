package dev.headroom.solver.forecast;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The highest hourly load of each UTC day, for up to two years. A day without load is NaN. */
final class DailyPeaks {
    private static final int DAYS = 731;

    private float[] peaks = {};
    private long lastDay;

    /** @param peaks big-endian floats, oldest first */
    record Stored(long lastDay, byte[] peaks) {}

    DailyPeaks() {}

    DailyPeaks(Stored stored) {
        lastDay = stored.lastDay();
        peaks = new float[stored.peaks().length / Float.BYTES];
        ByteBuffer.wrap(stored.peaks()).asFloatBuffer().get(peaks);
    }

    Stored stored() {
        ByteBuffer bytes = ByteBuffer.allocate(peaks.length * Float.BYTES);
        bytes.asFloatBuffer().put(peaks);
        return new Stored(lastDay, bytes.array());
    }

    /** @param hour counted from the epoch, and no earlier than the one before */
    void add(long hour, double load) {
        long day = Math.floorDiv(hour, DailyLoad.HOURS);
        if (peaks.length == 0 && !(load > 0)) {
            return;
        }
        if (peaks.length == 0 || day > lastDay) {
            float[] longer =
                    Arrays.copyOf(peaks, peaks.length + (peaks.length == 0 ? 1 : (int) Math.min(DAYS, day - lastDay)));
            Arrays.fill(longer, peaks.length, longer.length, Float.NaN);
            peaks = Arrays.copyOfRange(longer, Math.max(0, longer.length - DAYS), longer.length);
            lastDay = day;
        }
        if (load > 0 && !(peaks[peaks.length - 1] >= load)) {
            peaks[peaks.length - 1] = (float) load;
        }
    }

    /** Divides the peaks of the days that hold some hours. NaN leaves them out. */
    void divide(long firstHour, long lastHour, double factor) {
        for (int i = 0; i < peaks.length; i++) {
            long day = lastDay - peaks.length + 1 + i;
            if (day >= Math.floorDiv(firstHour, DailyLoad.HOURS) && day <= Math.floorDiv(lastHour, DailyLoad.HOURS)) {
                peaks[i] = (float) (peaks[i] / factor);
            }
        }
    }

    /** Oldest first. The latest day may not have had its peak yet, so it only raises the day before it. */
    double[] logarithms() {
        double[] logs = new double[Math.max(0, peaks.length - 1)];
        Arrays.setAll(logs, day -> StrictMath.log(peaks[day]));
        if (logs.length > 0) {
            double latest = StrictMath.log(peaks[logs.length]);
            if (latest > logs[logs.length - 1] || Double.isNaN(logs[logs.length - 1])) {
                logs[logs.length - 1] = latest;
            }
        }
        return logs;
    }
}
