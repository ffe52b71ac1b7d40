/**
 * Learns a system's baseline from its windows. {@code ModelBuilder} is the stage. It keeps each window as
 * {@code evidence}, searches the latest for {@code drift}, and refits when the {@code RefitSchedule} says so.
 *
 * <p>A refit is {@code LearnedBaseline.fit}, which passes through the packages in this order: {@code structure},
 * {@code screening}, {@code demands}, {@code response}, {@code uncertainty}. A twin that never sees the heaviest windows
 * takes the same way, and {@code validation} judges it on them. {@code model} writes a fit down at any load.
 */
@Internal
package dev.headroom.builder;

import dev.headroom.queueing.api.Internal;
