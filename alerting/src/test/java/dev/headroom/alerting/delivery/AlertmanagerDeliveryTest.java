package dev.headroom.alerting.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.alerting.ProjectionSequence;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AlertmanagerDeliveryTest {
    private final MovingClock clock = new MovingClock(ProjectionSequence.START);
    private final Receiver receiver = new Receiver();
    private final AlertmanagerDelivery delivery = new AlertmanagerDelivery(List.of(receiver.address("")), null, clock);

    AlertmanagerDeliveryTest() throws IOException {}

    @AfterEach
    void stop() {
        receiver.close();
    }

    static Alert shift(Instant start) {
        return Alert.firing(
                new Alert.Identity(Alert.Name.BOTTLENECK_SHIFT, Map.of("system", "shop", "from", "cpu", "to", "disk")),
                start,
                new Alert.Text("It moved.", "It fills.", "Add disks."));
    }

    private String run(int minutes, boolean metricsFlow) {
        return run(minutes, now -> metricsFlow ? new ProjectionSequence().at(now) : null);
    }

    /** Runs for some minutes with a window in each, and returns what was posted: F for firing and R for resolved. */
    private String run(int minutes, Function<Instant, Projection> source) {
        StringBuilder posts = new StringBuilder();
        for (int i = 0; i < minutes * 6; i++) {
            Projection projection = i % 6 == 0 ? source.apply(clock.instant()) : null;
            if (projection != null) {
                delivery.accept(projection, clock.instant());
            }
            delivery.deliver();
            for (JsonNode body = receiver.bodies.poll(); body != null; body = receiver.bodies.poll()) {
                body.forEach(a ->
                        posts.append(Instant.parse(a.get("endsAt").asText()).isAfter(clock.instant()) ? "F" : "R"));
            }
            clock.advance(Duration.ofSeconds(10));
        }
        return posts.toString();
    }

    @Test
    void resendsEveryMinuteWhileFiringAndForFiveMinutesAfter() {
        Alert alert = shift(clock.instant());
        delivery.accept(alert);
        assertThat(run(4, true)).isEqualTo("FFFF");
        delivery.accept(alert.resolved(clock.instant()));
        assertThat(run(20, true)).isEqualTo("RRRRRR");
    }

    @Test
    void anAlertThatCameAndWentDuringAnOutageStillFiresAndResolves() {
        receiver.status = 503;
        Alert alert = shift(clock.instant());
        delivery.accept(alert);
        assertThat(delivery.deliver()).singleElement().asString().contains("status 503");
        run(10, true);
        delivery.accept(alert.resolved(clock.instant()));
        assertThat(run(60, true)).isEmpty();
        assertThat(delivery.failing()).isEqualTo(1);

        receiver.status = 200;
        assertThat(run(20, true)).isEqualTo("FFRRRRRR");
        assertThat(delivery.failing()).isZero();
    }

    @Test
    void backfilledHistoryPagesNobodyHoweverSlowlyItIsRead() {
        Alert alert = shift(clock.instant().minus(Duration.ofDays(3)));
        delivery.accept(alert);
        delivery.accept(new ProjectionSequence().at(alert.startsAt()), clock.instant());
        assertThat(run(20, false)).isEmpty();
        delivery.accept(new ProjectionSequence().at(clock.instant()), clock.instant());
        delivery.deliver();
        delivery.accept(alert.resolved(alert.startsAt().plusSeconds(600)));
        assertThat(run(20, true)).isEmpty();
    }

    @Test
    void afterARestartAnOldAlertThatStillFiresIsKeptAlive() {
        delivery.accept(shift(clock.instant().minus(Duration.ofHours(3))));
        assertThat(run(2, true)).isEqualTo("FF");
    }

    @Test
    void afterARestartAnAlertThatJustEndedDoesNotFireAgain() {
        Alert alert = shift(clock.instant().minusSeconds(200));
        delivery.accept(alert);
        delivery.deliver();
        delivery.accept(alert.resolved(clock.instant().minusSeconds(20)));
        assertThat(run(10, true)).matches("R+");
    }

    @Test
    void aSystemThatFallsSilentIsReportedUntilItReturns() {
        assertThat(run(2, true) + run(6, false)).isEmpty();
        assertThat(run(5, false)).matches("F+");
        assertThat(run(10, true)).matches("R+");
    }

    @Test
    void aPasswordIsSentAndNeverLoggedAndOneFailingPeerHoldsUpNoOther() throws IOException {
        try (Receiver broken = new Receiver()) {
            broken.status = 500;
            var both =
                    new AlertmanagerDelivery(List.of(broken.address("me:secret@"), receiver.address("")), null, clock);
            both.accept(shift(clock.instant()));
            assertThat(both.deliver()).singleElement().asString().doesNotContain("secret");
            assertThat(broken.authorization).isEqualTo("Basic bWU6c2VjcmV0");
            assertThat(receiver.bodies).hasSize(1);
        }
    }

    @Test
    void theAlertsOfARemovedSystemEndAfterADayAndAreSentAgainIfItReturns() {
        delivery.accept(shift(clock.instant()));
        run(2, true);
        clock.advance(Duration.ofHours(23));
        assertThat(run(3, false)).isEqualTo("FFFFFF");
        clock.advance(Duration.ofHours(2));
        assertThat(run(10, false)).matches("R+");
        assertThat(run(10, false)).isEmpty();
        assertThat(run(2, true)).isEqualTo("FF");
    }

    @Test
    void alertsAlsoEndWhereWindowsGoOnClosingWithNothingInThem() {
        Instant last = clock.instant();
        Function<Instant, Projection> gaps = now -> new ProjectionSequence().at(now, last);
        delivery.accept(shift(last));
        assertThat(run(12, gaps)).isEqualTo("F".repeat(12));
        clock.advance(Duration.ofDays(1));
        assertThat(run(10, gaps)).matches("R+");
        assertThat(run(10, gaps)).isEmpty();
    }

    @Test
    void aRestartCarriesOnWithASilentSystemButDoesNotBlameItForHeadroomsOwnAbsence() {
        Instant last = clock.instant().minus(Duration.ofHours(3));
        delivery.accept(new ProjectionSequence().at(last), last);
        delivery.accept(shift(last));
        assertThat(run(8, false)).isEmpty();
        assertThat(run(2, false)).isEqualTo("FFFF");
    }

    @Test
    void aRestartSendsNothingForASystemThatIsGone() {
        Instant last = clock.instant().minus(Duration.ofDays(2));
        delivery.accept(new ProjectionSequence().at(last), last);
        delivery.accept(shift(last));
        assertThat(run(20, false)).isEmpty();
    }

    @Test
    void aSourceThatAlwaysLagsStillHasItsAlertsSent() {
        Duration lag = Duration.ofMinutes(15);
        Function<Instant, Projection> lagging = now -> new ProjectionSequence().at(now.minus(lag));
        assertThat(run(20, lagging)).isEmpty();
        delivery.accept(shift(clock.instant().minus(lag)));
        assertThat(run(3, lagging)).isEqualTo("FFF");
    }
}
