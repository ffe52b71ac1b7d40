/**
 * Solves queueing models.
 *
 * <p>{@code Solver} takes a {@code model} and gives a {@code solution}; {@code ModelFile} reads and writes models, and
 * {@code laws} has the bounds and operational laws. Whatever is marked {@code Internal}, itself or by its package, may
 * change in any release. To follow a solution, start at {@code MethodChooser}, go on to {@code AnalyticSolver}, and end in {@code
 * decomposition}, which reduces a model to the separable core in {@code mva}.
 */
package dev.headroom.queueing;
