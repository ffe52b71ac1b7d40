/** YAML and JSON with line numbers. Of this package, only {@code BadInputException} is part of the API. */
package dev.headroom.queueing.document;
