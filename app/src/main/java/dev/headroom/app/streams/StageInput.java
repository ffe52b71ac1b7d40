package dev.headroom.app.streams;

/**
 * A record of a stage's input topic.
 *
 * @param place its topic, partition and offset, for a rejection to name
 */
record StageInput(String system, String place, byte[] value) {}
