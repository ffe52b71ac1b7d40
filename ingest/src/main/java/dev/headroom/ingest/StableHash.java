package dev.headroom.ingest;

/** A 64-bit hash that stored records rely on, so it never changes. The finishing step is SplitMix64's. */
public final class StableHash {
    public static final long SEED = 0x9e3779b97f4a7c15L;

    private StableHash() {}

    public static long mix(long hash, String text) {
        long sum = hash;
        for (int i = 0; i < text.length(); i++) {
            sum = Long.rotateLeft((sum ^ text.charAt(i)) * SEED, 29);
        }
        return mix(sum, text.length());
    }

    public static long mix(long hash, long value) {
        long sum = hash * SEED + value;
        sum = (sum ^ (sum >>> 30)) * 0xbf58476d1ce4e5b9L;
        sum = (sum ^ (sum >>> 27)) * 0x94d049bb133111ebL;
        return sum ^ (sum >>> 31);
    }
}
