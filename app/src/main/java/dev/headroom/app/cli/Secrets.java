package dev.headroom.app.cli;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.TextDecoder;
import java.nio.file.Path;
import java.util.Optional;

/** Secrets come from files or the environment, never from the command line, which other users can read. */
final class Secrets {
    private static final int MAX_BYTES = 1 << 20;

    private Secrets() {}

    /** From the variable itself, or from the file that the variable with {@code _FILE} added names. */
    static Optional<String> named(String variable) {
        String file = System.getenv(variable + "_FILE");
        return file == null
                ? Optional.ofNullable(System.getenv(variable)).map(secret -> filled(variable, secret))
                : Optional.of(in(Path.of(file)));
    }

    static String in(Path file) {
        return filled(file.toString(), TextDecoder.read(file, MAX_BYTES));
    }

    private static String filled(String place, String secret) {
        if (secret.isBlank()) {
            throw new BadInputException(place + " is empty. Give it a value, or leave it unset.");
        }
        return secret.strip();
    }
}
