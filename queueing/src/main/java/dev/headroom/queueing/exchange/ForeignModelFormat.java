package dev.headroom.queueing.exchange;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.document.TextDecoder;
import dev.headroom.queueing.model.Model;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The model files of other solvers: those of LQNS, and of JMT's JMVA. */
public enum ForeignModelFormat {
    LQN,
    LQNX,
    JMVA;

    private static final int MOST_BYTES = 32 << 20;

    /** The format that a file's name ends in, gzipped or not. */
    public static Optional<ForeignModelFormat> of(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        return Arrays.stream(values())
                .filter(format -> name.endsWith("." + SpellingSuggestions.word(format)))
                .findFirst();
    }

    /** Translates a file, refusing by name what a model cannot express. The result is yet to be validated. */
    public Model read(Path file) {
        return parse(file.toString(), TextDecoder.read(file, MOST_BYTES));
    }

    Model parse(String name, String text) {
        TranslationProblems problems = new TranslationProblems(name);
        Model model = switch (this) {
            case LQN -> LqnxReader.read(LqnSyntax.parse(text, problems), problems);
            case LQNX -> LqnxReader.read(XmlElement.parse(name, text), problems);
            case JMVA -> JmvaReader.read(XmlElement.parse(name, text), problems);
        };
        problems.finish();
        return model;
    }

    /** The text of a valid model, refusing by name what the format cannot express. */
    public String write(Model model) {
        TranslationProblems problems = new TranslationProblems("." + SpellingSuggestions.word(this));
        problems.refuse(model.calibrated(), "fitted terms (queueing, awaited, overhead, replicas or a quota)");
        model.workloads()
                .forEach((name, workload) -> problems.refuse(
                        !workload.effects().isEmpty(), "the what-if of " + name + ", such as retries or a profile"));
        XmlElement root = switch (this) {
            case LQN -> throw new BadInputException("Headroom reads .lqn but does not write it. Use .lqnx.");
            case LQNX -> LqnxWriter.write(model, problems);
            case JMVA -> JmvaWriter.write(model, problems);
        };
        problems.finish();
        return root.document();
    }
}
