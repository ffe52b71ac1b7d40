package dev.headroom.queueing.transform;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.function.Function;

/**
 * Turns a model into a simpler one, given parameters that only its solution can tell (Buzen and Agrawal 1981,
 * section 6). An instance belongs to one model.
 */
public interface Transformation {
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

    /** Iterates until the parameters and the solution agree, somewhat less closely than an inner iteration does. */
    default Performance solve(Function<Model, Performance> inner) {
        FixedPoint.Result fixed =
                FixedPoint.find(start(), guess -> update(guess, inner.apply(apply(guess))), 1e-7, 200);
        double[] parameters = fixed.values();
        return restore(parameters, inner.apply(apply(parameters))).after(name(), fixed.converged());
    }
}
