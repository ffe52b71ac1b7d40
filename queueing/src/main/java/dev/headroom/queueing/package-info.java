/**
 * Solves queueing models.
 *
 * <p>{@code Solver} takes a {@code model} and gives a {@code solution}; {@code file} and {@code exchange} read and
 * write models, and {@code laws} has the bounds and operational laws. The packages of the methods are public only so
 * that they can use each other, and may change in any release. To follow a solution, start at {@code Auto}, go on to
 * {@code Analysis}, and end in {@code decomposition}, which reduces a model to the separable core in {@code mva}.
 */
package dev.headroom.queueing;
