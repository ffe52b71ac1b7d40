/**
 * Learns a system's baseline from its windows.
 *
 * <p>{@code ModelBuilder} keeps the {@code Evidence} and the {@code Incumbent}, watches for a {@code Shift}, and now and
 * then fits a {@code Candidate}: demands by the {@code DemandEstimator}, then response times by the {@code Calibrator},
 * then a {@code Validation}. The {@code Assembly} writes the result down as an ordinary model.
 */
package dev.headroom.builder;
