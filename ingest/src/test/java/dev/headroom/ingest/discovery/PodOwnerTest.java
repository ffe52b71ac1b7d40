package dev.headroom.ingest.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.config.Selector;
import java.util.List;
import org.junit.jupiter.api.Test;

class PodOwnerTest {
    private static final List<String> PODS = List.of(
            "api-7d9c6b5f48-4ffbq",
            "api-5b8f7c9d6-x2x4k",
            "api-canary-7d9c6b5f48-4ffbq",
            "api-db-0",
            "api-db-12",
            "agent-x2x4k",
            "by-hand",
            "web");

    @Test
    void aPodBelongsToTheControllerThatNamedIt() {
        assertThat(PODS)
                .map(pod -> PodOwner.of(pod).name())
                .containsExactly("api", "api", "api-canary", "api-db", "api-db", "agent", "", "");
    }

    @Test
    void anOwnersMatcherTakesAllItsPodsAndNoOthers() {
        for (String pod : PODS) {
            PodOwner owner = PodOwner.of(pod);
            Selector selector = Selector.parse("up{" + owner.matcher() + "}");

            assertThat(PODS)
                    .allMatch(
                            other -> selector.matches(label -> label.equals("pod") ? other : "up")
                                    == PodOwner.of(other).equals(owner),
                            pod);
        }
    }
}
