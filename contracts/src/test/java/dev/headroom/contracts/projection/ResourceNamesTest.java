package dev.headroom.contracts.projection;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResourceNamesTest {
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1:18080-HikariPool-1,The connection pool HikariPool-1",
        "localhost:8080-cpu,The CPU",
        "localhost:8080-taskExecutor,taskExecutor",
        "unobserved,An unobserved queue",
        "web-cpu,web-cpu",
        "my disk,my disk"
    })
    void anAddressIsLeftOutAndTheUsersOwnNamesStay(String resource, String expected) {
        assertThat(ResourceNames.startingSentence(resource)).isEqualTo(expected);
    }
}
