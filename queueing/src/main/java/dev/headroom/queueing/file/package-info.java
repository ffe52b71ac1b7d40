/** The model file, section by section. Of this package, only {@code ModelFile} is part of the API. */
package dev.headroom.queueing.file;
