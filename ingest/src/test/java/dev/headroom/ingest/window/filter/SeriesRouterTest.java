package dev.headroom.ingest.window.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.Series;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeriesRouterTest {
    @Test
    void aNewSeriesMeetsOnlyItsOwnSystemsSelectorWhereverTheTellingLabelStands() {
        String systems =
                IntStream.range(0, 50).mapToObj(system -> """
                          s%1$d:
                            workloads:
                              all: {completions: 'requests_total{env="live",job="s%1$d"}'}
                            resources:
                              cpu: {busy: 'busy_total{job="s%1$d",mode="user"}'}
                        """.formatted(system)).collect(Collectors.joining());
        SeriesRouter router = new SeriesRouter(Config.parse("fleet", "version: 1\nsystems:\n" + systems), false, null);

        for (String text : new String[] {"requests_total{env='live',job='s7'}", "busy_total{job='s7',mode='user'}"}) {
            Series series = Series.parse(text);
            assertThat(router.candidates(series)).hasSize(1);
            assertThat(router.routes(series, unused -> {}))
                    .extracting(route -> route.destination().systemSignals().system())
                    .containsExactly("s7");
        }
    }
}
