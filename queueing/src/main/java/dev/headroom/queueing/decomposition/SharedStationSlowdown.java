package dev.headroom.queueing.decomposition;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The stretch that each scope last had at each station that it shares.
 *
 * <p>Concealing a load as if it were open overstates the queue of closed workloads, whose users run out; two of them
 * could then split a saturated station in any way. Scaling the load by the ratio of the stretches restores the queue
 * that it really has.
 */
final class SharedStationSlowdown {
    static final SharedStationSlowdown UNKNOWN = new SharedStationSlowdown(Map.of(), new double[0]);

    record Place(int station, int scope) {}

    private final Map<Place, Integer> places;
    private final double[] stretch;

    SharedStationSlowdown(Map<Place, Integer> places, double[] stretch) {
        this.places = places;
        this.stretch = stretch;
    }

    /** Numbers the scopes of each station that several share and a closed workload uses. */
    static Map<Place, Integer> places(IndexedModel layout) {
        Map<Place, Integer> places = new LinkedHashMap<>();
        double[] users = layout.users();
        for (int k = 0; k < layout.names.length; k++) {
            List<ResourceUse> uses = layout.byResource.get(k);
            int[] scopes = uses.stream().mapToInt(ResourceUse::scope).distinct().toArray();
            boolean closed =
                    uses.stream().anyMatch(use -> users[use.workload()] > 0 && Double.isFinite(users[use.workload()]));
            for (int i = 0; i < scopes.length && scopes.length > 1 && closed && !layout.isDelay(k); i++) {
                places.put(new Place(k, scopes[i]), places.size());
            }
        }
        return places;
    }

    double ratio(int station, int other, int own) {
        Integer theirs = places.get(new Place(station, other));
        Integer ours = places.get(new Place(station, own));
        return theirs == null || ours == null ? 1 : stretch[theirs] / stretch[ours];
    }
}
