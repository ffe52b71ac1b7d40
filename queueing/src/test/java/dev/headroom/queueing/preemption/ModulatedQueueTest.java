package dev.headroom.queueing.preemption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.model.Resource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModulatedQueueTest {
    private static final Resource SERVER = Resource.of(Resource.Kind.QUEUE);

    @Test
    void oneSteadyServerGivesAnExponentialStay() {
        Moments stay = ModulatedQueue.steady(new double[] {0, 4, 4, 4}).stay(3);

        assertThat(stay.mean()).isCloseTo(1, withinPercentage(1e-8));
        assertThat(stay.square()).isCloseTo(2, withinPercentage(1e-8));
        assertThat(stay.cube()).isCloseTo(6, withinPercentage(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"0.3, 0.001", "0.3, 1", "0.499, 1000"})
    void oneOpenServerHasTheTextbookTimeUnderPreemption(double urgent, double visit) {
        UrgentLoad load = new UrgentLoad(SERVER, urgent, visit, Double.POSITIVE_INFINITY);
        double textbook = (1 + (urgent * visit + 0.5) / (1 - urgent - 0.5)) / (1 - urgent);

        assertThat(new ModulatedQueue(load, new double[][] {{0, 0, 0}, {1, 0, 0}})
                        .stay(0.5)
                        .mean())
                .isCloseTo(textbook, withinPercentage(1e-6));
    }

    @Test
    void theStayOfUsersObeysTheResponseTimeLaw() {
        double[] rates = {5, 0, 0};
        ModulatedQueue queue =
                new ModulatedQueue(new UrgentLoad(SERVER, 0.4, 3, 5), new double[][] {{0, 0, 0}, rates, rates, rates});
        double[] arrivals = {3, 2, 1, 0};

        assertThat(queue.throughput(arrivals) * (1 + queue.stay(arrivals).mean()))
                .isCloseTo(3, withinPercentage(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"1, 3", "2.5, 2", "4, 30", "64, 100", "64, Infinity"})
    void whatUrgentWorkLeavesIsTheRestOfTheCapacity(double servers, double users) {
        double[] rates = new UrgentLoad(SERVER.withServers(servers), 0.6, 1, users).meanRatesLeft();

        assertThat(rates).isSorted();
        assertThat(rates[rates.length - 1]).isCloseTo(0.4 * servers, withinPercentage(1e-6));
    }
}
