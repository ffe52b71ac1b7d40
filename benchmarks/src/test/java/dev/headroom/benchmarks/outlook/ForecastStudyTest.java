package dev.headroom.benchmarks.outlook;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ForecastStudyTest {
    @Test
    void theSaturationDateErrsByUnderAThirdOfAStraightLines() {
        List<ForecastStudy.Trial> trials = IntStream.range(0, 7)
                .mapToObj(i -> ForecastStudy.growing(3 * i))
                .toList();
        assertThat(ForecastStudy.median(trials, ForecastStudy.Trial::error))
                .isLessThan(ForecastStudy.median(trials, ForecastStudy.Trial::lineError) / 3);
    }

    @Test
    void thirtySteadyDaysRaiseNoAlert() {
        assertThat(ForecastStudy.steady(0, 900)).isEmpty();
    }
}
