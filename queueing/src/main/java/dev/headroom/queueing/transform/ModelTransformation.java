package dev.headroom.queueing.transform;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Turns a model into a simpler one, given parameters that only its solution can tell (Buzen and Agrawal 1981,
 * section 6). An instance belongs to one model.
 */
public interface ModelTransformation {
    /** The step's name in results. */
    String name();

    /** The parameters before anything is known. None is ever negative. */
    double[] start();

    /** The simpler model. */
    Model apply(double[] parameters);

    /** The parameters that the simpler model's solution implies. */
    double[] update(double[] parameters, Performance simpler);

    /** The simpler model's solution in the terms of the original. */
    default Performance restore(double[] parameters, Performance simpler) {
        return simpler;
    }

    /**
     * Iterates until the parameters and the solution agree, somewhat less closely than an inner iteration does. Nested
     * iterations multiply, so it gives up once the inner one has failed a few times.
     */
    default Performance solve(Function<Model, Performance> inner) {
        AtomicInteger failuresLeft = new AtomicInteger(4);
        UnaryOperator<double[]> step = guess -> {
            Performance simpler = inner.apply(apply(guess));
            boolean hopeless = !simpler.converged() && failuresLeft.decrementAndGet() == 0;
            return hopeless ? Arrays.stream(guess).map(value -> Double.NaN).toArray() : update(guess, simpler);
        };
        FixedPoint fixed = FixedPoint.find(start(), step, 1e-7, 200);
        double[] parameters = fixed.values();
        return restore(parameters, inner.apply(apply(parameters))).after(name(), fixed.converged());
    }
}
