package dev.headroom.app.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpillingStoreTest {
    @TempDir
    Path folder;

    @Test
    void holdsWhatAMapWouldAndLeavesNoFile() {
        behavesAsAMap(folder);

        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void losesNothingWhereTheDiskTakesNothing() throws IOException {
        behavesAsAMap(Files.createFile(folder.resolve("not a folder")));
    }

    @Test
    void scansKeysInOrder() {
        KeyValueStore<Bytes, byte[]> store = new SpillingStore.Supplier("test", folder).get();
        List.of("waiting/2", "x", "input/0", "waiting/1", "wait").forEach(key -> store.put(key(key), new byte[2000]));

        assertThat(keys(store.prefixScan("waiting/", new StringSerializer())))
                .containsExactly("waiting/1", "waiting/2");
        assertThat(keys(store.range(key("wait"), key("waiting/1")))).containsExactly("wait", "waiting/1");
        assertThat(keys(store.all())).hasSize(5).isSorted();
        store.close();
    }

    private static void behavesAsAMap(Path folder) {
        KeyValueStore<Bytes, byte[]> store = new SpillingStore.Supplier("test", folder).get();
        Map<Bytes, byte[]> expected = new TreeMap<>();
        Random random = new Random(7);
        for (int step = 0; step < 3000; step++) {
            Bytes key = key("key " + random.nextInt(40));
            byte[] value = new byte[Math.max(0, (1 << random.nextInt(15)) + random.nextInt(-1, 2))];
            random.nextBytes(value);
            if (random.nextInt(4) == 0) {
                assertThat(store.delete(key)).isEqualTo(expected.remove(key));
            } else {
                store.put(key, value);
                expected.put(key, value);
            }
        }
        expected.forEach((key, value) -> assertThat(store.get(key)).isEqualTo(value));
        assertThat(store.approximateNumEntries()).isEqualTo(expected.size());
        store.close();
    }

    private static Bytes key(String text) {
        return Bytes.wrap(text.getBytes(StandardCharsets.UTF_8));
    }

    private static List<String> keys(KeyValueIterator<Bytes, byte[]> entries) {
        List<String> keys = new ArrayList<>();
        try (entries) {
            entries.forEachRemaining(entry -> keys.add(new String(entry.key.get(), StandardCharsets.UTF_8)));
        }
        return keys;
    }
}
