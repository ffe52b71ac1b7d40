/** Marks where the API ends. Not part of the API. */
@Internal
package dev.headroom.queueing.api;
