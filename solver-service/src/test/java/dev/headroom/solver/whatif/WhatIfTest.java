package dev.headroom.solver.whatif;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.solver.Shop;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WhatIfTest {
    private static WhatIfAnswer ask(Model model, String question) {
        return WhatIfAnswer.answer(Document.parse("request", question), WhatIfBasis.of(model, List.of(), Map.of()));
    }

    private static double busy(String question, String resource) {
        return ask(Shop.MODEL, question).after().resources().get(resource).utilization();
    }

    @Test
    void loadMixSpeedAndServersChangeUtilizationByTheUtilizationLaw() {
        assertThat(busy("{load: 2}", "cpu")).isEqualTo(0.8);
        assertThat(busy("{traffic: {browse: 2}}", "cpu")).isEqualTo(0.7);
        assertThat(busy("{faster: {disk: 2}}", "disk")).isEqualTo(0.125);
        assertThat(busy("{servers: {cpu: 8}}", "cpu")).isEqualTo(0.2);
        assertThat(busy("{lose: {cpu: 2}}", "cpu")).isEqualTo(0.8);
        assertThat(busy("{set: {'workloads.GET /a?b=c': {arrivalRate: 10, demands: {disk: 10ms}}}}", "disk"))
                .isEqualTo(0.35);
    }

    @Test
    void overloadIsAnAnswer() {
        WhatIfAnswer answer = ask(Shop.MODEL, "{load: 5}");
        assertThat(answer.after().responseTime()).isNull();
        assertThat(answer.headline())
                .isEqualTo("cpu saturates. The system could take only 0.5x that traffic: 175 requests/s.");
    }

    @Test
    void aShorterLockStillDoesTheSameWork() {
        Model model = ModelFile.parse("m", """
                resources: {cpu: {servers: 16}, ledger: {kind: lock}}
                workloads: {pay: {arrivalRate: 50, holding: {ledger: {cpu: 0.01}}}}
                """);
        WhatIfAnswer answer = ask(model, "{shorter: {ledger: 0.5}}");
        assertThat(answer.after().capacity().throughput()).isCloseTo(200, withinPercentage(1));
        assertThat(answer.after().resources().get("cpu").utilization())
                .isEqualTo(answer.before().resources().get("cpu").utilization());
    }

    @Test
    void balancingTheDisksOfSection533GivesEachTheBooksDemand() {
        Model model = ModelFile.parse("m", """
                resources: {cpu: {}, slow: {}, fast: {}}
                workloads:
                  jobs: {users: 5, thinkTime: 15, demands: {cpu: 2, slow: {visits: 10, serviceTime: 0.05}, fast: {visits: 100, serviceTime: 0.03}}}
                """);
        assertThat(ask(model, "{balance: [[slow, fast]]}").after().capacity().throughput())
                .isCloseTo(1 / 2.0625, within(1e-4));
    }

    @Test
    void aProjectedDoublingIsAppliedToTheMeasuredTime() {
        Model model = ModelFile.parse(
                "m", "{resources: {cpu: {}}, workloads: {tso: {arrivalRate: 0.2, demands: {cpu: 2.5}}}}");
        WhatIfAnswer answer = WhatIfAnswer.answer(
                Document.parse("q", "{load: 1.5}"), WhatIfBasis.of(model, List.of(), Map.of("tso", 6.0)));
        assertThat(answer.headline()).startsWith("Mean response time goes from 6 s to 12 s.");
    }

    @Test
    void anotherMixWidensTheIntervalAndAFarLoadIsFlagged() {
        Projection live = new Shop("shop").run(1, 1);
        Function<String, WhatIfAnswer> ask =
                text -> WhatIfAnswer.answer(Document.parse("q", text), WhatIfBasis.of(live, live.model()));
        Estimate same = ask.apply("{load: 2.2}").after().capacity().interval();
        Estimate other = ask.apply("{traffic: {browse: 0.5}, faster: {disk: 9}}")
                .after()
                .capacity()
                .interval();
        assertThat(same.low() / same.value()).isCloseTo(0.9, within(1e-3)).isGreaterThan(other.low() / other.value());
        assertThat(ask.apply("{load: 2.2}").cautions())
                .singleElement()
                .asString()
                .contains("2.2x the highest throughput");
    }

    @Test
    void aLiveModelIsCautionedOnceALoadTakesItWhereTheSolverIsWeak() {
        Projection live = new Shop("shop", Shop.LOCKED).run(1, 1);
        Function<String, WhatIfAnswer> ask =
                text -> WhatIfAnswer.answer(Document.parse("q", text), WhatIfBasis.of(live, live.model()));

        assertThat(ask.apply("{load: 1.5}").cautions()).isEmpty();
        assertThat(ask.apply("{load: 2.5}").cautions())
                .singleElement()
                .asString()
                .contains("ledger is held");
    }

    @Test
    void sweepsAnyFieldAndKeepsNamesFromBecomingFormulas() {
        Model model = Shop.MODEL.with("=cmd(),\"x\"", Workload.open(0).withDemand("cpu", 0.01));
        ParameterSweep sweep = ask(model, "{load: 2, sweep: {path: resources.cpu.servers, from: 3, to: 5, step: 1}}")
                .sweep();
        assertThat(sweep.rows()).extracting(row -> row.result().saturated()).containsExactly(true, false, false);
        assertThat(sweep.table(true).csv())
                .contains(",\"'=cmd(),\"\"x\"\" mean\",")
                .contains("\n4,140,175,cpu,");
        assertThat(ask(model, "{sweep: {path: load, from: 0.1, to: 0.3, step: 0.1}}")
                        .sweep()
                        .rows())
                .extracting(ParameterSweep.Row::value)
                .containsExactly(0.1, 0.2, 0.3);
    }

    @Test
    void capacityRestsOnTheBottlenecksLargestDemand() {
        Sensitivity first = ask(Shop.MODEL, "{sensitivity: true}").sensitivity().get(0);
        assertThat(first.input()).isEqualTo("browse demand at cpu");
        assertThat(first.capacity()).isCloseTo(1 / 1.075 - 1, within(1e-4));
    }

    @Test
    void everyMistakeIsReportedAtOnce() {
        assertThatThrownBy(
                        () -> ask(
                                Shop.MODEL,
                                "{lode: 2, faster: {cpus: 2, pool: 2}, lose: {cpu: 4}, shorter: {pool: 3}, balance: [[cpu]], sweep: {path: load, from: 1, to: 2, step: 0}}"))
                .isInstanceOfSatisfying(
                        BadInputException.class, e -> assertThat(e.problems()).hasSize(7))
                .hasMessageContainingAll(
                        "lode is not a setting", "\"cpu\"", "fewer than the 4", "from 1 to 500 values");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {load: %d}                                        | 1000000  | 0 to 1000000
            {traffic: {browse: %d}}                           | 1000000  | 0 to 1000000
            {sweep: {path: load, values: [1, %d]}}            | 1000000  | factor of 1000000
            {sweep: {path: load, from: 1, to: %d, step: 1}}   | 500      | 1 to 500 values
            {servers: {cpu: %d}}                              | 100000   | up to 100000
            {set: {workloads.new: {users: %d, thinkTime: 1e6, demands: {cpu: 0.01}}}} | 10000000 | 10000000 users
            """)
    void aQuestionIsAnsweredAtEachLimitAndRefusedPastIt(String question, int limit, String reason) {
        assertThat(ask(Shop.MODEL, question.formatted(limit)).headline()).isNotEmpty();
        assertThatThrownBy(() -> ask(Shop.MODEL, question.formatted(limit + 1)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aHundredPartsMayBeAddedAndNoMore() {
        IntFunction<String> adding = count -> IntStream.range(0, count)
                .mapToObj(i -> "resources.extra" + i + ": {servers: 2}")
                .collect(Collectors.joining(", ", "{set: {", "}}"));
        assertThat(ask(Shop.MODEL, adding.apply(100)).after().bottleneck()).isEqualTo("cpu");
        assertThatThrownBy(() -> ask(Shop.MODEL, adding.apply(101))).hasMessageContaining("at most 100");
    }
}
