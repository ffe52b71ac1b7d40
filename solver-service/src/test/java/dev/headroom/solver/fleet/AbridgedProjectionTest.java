package dev.headroom.solver.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.solver.Shop;
import org.junit.jupiter.api.Test;

class AbridgedProjectionTest {
    @Test
    void readingPartOfARecordGivesWhatCuttingTheWholeDoes() {
        Projection whole = new Shop("shop").run(1, 3);

        Projection read = AbridgedProjection.read(Json.write(whole));

        assertThat(whole.curves().overall().high()).isNotEmpty();
        assertThat(read.curves().overall().mean()).isNotEmpty();
        assertThat(Json.pretty(read)).isEqualTo(Json.pretty(AbridgedProjection.of(whole)));
    }
}
