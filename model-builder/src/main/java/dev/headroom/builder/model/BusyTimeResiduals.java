package dev.headroom.builder.model;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.demands.ExclusiveBusyTime;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.structure.SystemStructure.Station;
import java.util.Arrays;

/**
 * How far a station's own busy time lay above what a fit expects, window by window, in servers.
 *
 * @param throughputs by window, then workload
 */
public record BusyTimeResiduals(double[] values, double[] expected, double[] servers, double[][] throughputs) {
    public static BusyTimeResiduals of(FittedSystem fit, Station station, WindowHistory windows) {
        return of(fit, station, windows, windows.throughputs(fit.structure().workloads()));
    }

    /** For several stations over the same windows, whose throughputs are then gathered once. */
    public static BusyTimeResiduals of(
            FittedSystem fit, Station station, WindowHistory windows, double[][] throughputs) {
        double[] own = new ExclusiveBusyTime(fit.structure(), fit.resources(), windows).of(station);
        double[] servers = station.servers(windows);
        double[] expected = new double[own.length];
        DemandFit demands = fit.of(station);
        Arrays.setAll(expected, i -> demands.busy(throughputs[i], servers[i]));
        Arrays.setAll(own, i -> own[i] - expected[i]);
        return new BusyTimeResiduals(own, expected, servers, throughputs);
    }
}
