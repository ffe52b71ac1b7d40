package dev.headroom.queueing.document;

import java.util.List;

/** Input that cannot be used. Each problem names its place and its cause. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final List<String> problems;

    public BadInputException(List<String> problems) {
        super(String.join("\n", problems));
        this.problems = List.copyOf(problems);
    }

    public BadInputException(String problem) {
        this(List.of(problem));
    }

    public List<String> problems() {
        return problems;
    }
}
