package dev.headroom.solver.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.queueing.document.BadInputException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class WhatIfDeskTest {
    @Test
    void workThatOverrunsIsRefusedAndHoldsItsPlaceUntilItStops() throws InterruptedException {
        WhatIfService whatIfService = new WhatIfService(1, Duration.ofMillis(20));
        Semaphore gate = new Semaphore(0);
        Supplier<String> stubborn = () -> {
            gate.acquireUninterruptibly();
            return "late";
        };
        assertThatThrownBy(() -> whatIfService.answer(stubborn))
                .isInstanceOfSatisfying(
                        RefusedRequest.class, r -> assertThat(r.status()).isEqualTo(422));
        assertThatThrownBy(() -> whatIfService.answer(() -> ""))
                .isInstanceOfSatisfying(
                        RefusedRequest.class, r -> assertThat(r.status()).isEqualTo(503));
        gate.release();
    }

    @Test
    void aWrongQuestionGivesItsPlaceBack() throws InterruptedException {
        WhatIfService whatIfService = new WhatIfService(1, Duration.ofMinutes(1));
        Supplier<String> wrong = () -> {
            throw new BadInputException("wrong");
        };
        assertThatThrownBy(() -> whatIfService.answer(wrong))
                .isInstanceOfSatisfying(
                        RefusedRequest.class, r -> assertThat(r.status()).isEqualTo(400));
        assertThat(whatIfService.answer(() -> "right")).isEqualTo("right");
    }
}
