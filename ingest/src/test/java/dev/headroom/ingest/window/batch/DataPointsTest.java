package dev.headroom.ingest.window.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DataPointsTest {
    @Test
    void holdsWhatAListWouldWheneverTheFirstDeltaComes() {
        Random random = new Random(11);
        for (int trial = 0; trial < 100; trial++) {
            DataPoints points = new DataPoints(random.nextInt(3));
            List<DataPoint> expected = new ArrayList<>();
            for (int step = 0; step < 40; step++) {
                int place = random.nextInt(expected.size() + 1);
                if (random.nextInt(6) == 0) {
                    points.removeFirst(place);
                    expected.subList(0, place).clear();
                } else {
                    DataPoint point =
                            new DataPoint(step, random.nextDouble(), random.nextInt(8) == 0 ? 1000 + step : 0);
                    points.insert(place, point.time(), point.value(), point.deltaMillis());
                    expected.add(place, point);
                }
                assertThat(IntStream.range(0, points.size()).mapToObj(points::get))
                        .containsExactlyElementsOf(expected);
            }
        }
    }
}
