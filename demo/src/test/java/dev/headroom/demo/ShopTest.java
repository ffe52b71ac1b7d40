package dev.headroom.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ShopTest {
    @Test
    void servesEveryPageInBothMetricDialectsAndLeavesNoProcess() throws Exception {
        try (Shop shop = Shop.start();
                ShopTrafficGenerator shoppers = new ShopTrafficGenerator(shop)) {
            assertThat(get(shop.web(), "/browse")).startsWith("Product ");
            assertThat(get(shop.web(), "/search")).containsOnlyDigits();
            assertThat(get(shop.web(), "/checkout")).isEqualTo("paid");
            assertThat(get(shop.web(), "/metrics"))
                    .contains(
                            "http_server_requests_seconds_count{method=\"GET\",uri=\"/checkout\"} 1",
                            "hikaricp_connections_usage_seconds_sum",
                            "process_cpu_time_ns_total");
            assertThat(get(shop.search(), "/metrics"))
                    .contains("process_cpu_seconds_total", "search_queries_total 1.0");
            assertThat(shoppers.saturate(PageMix.SALE, Duration.ofMillis(500))).isPositive();
        }
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    private static String get(URI tier, String path) throws IOException {
        try (InputStream body = tier.resolve(path).toURL().openStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
