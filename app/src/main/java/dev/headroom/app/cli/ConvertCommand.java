package dev.headroom.app.cli;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.exchange.ForeignModelFormat;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "convert", description = "Print a model in another format: ours, LQNS's or JMVA's.")
@SuppressWarnings("NullAway.Init")
final class ConvertCommand implements Runnable {
    private static final List<String> FORMATS = List.of("yaml", "json", "lqnx", "jmva");

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "MODEL", description = "A model file: YAML, JSON, .lqn, .lqnx or .jmva.")
    private Path file;

    @Option(names = "--to", paramLabel = "FORMAT", description = "yaml (the default), json, lqnx or jmva.")
    private String to = "yaml";

    @Option(names = "--set", paramLabel = "PATH=VALUE", description = "Changes a field of the model first.")
    private List<String> changes = new ArrayList<>();

    @Override
    public void run() {
        Function<Model, String> writer = switch (to) {
            case "yaml" -> ModelFile::yaml;
            case "json" -> ModelFile::json;
            case "lqnx" -> ForeignModelFormat.LQNX::write;
            case "jmva" -> ForeignModelFormat.JMVA::write;
            default ->
                throw new BadInputException("--to cannot be \"" + to + "\". " + SpellingSuggestions.hint(to, FORMATS));
        };
        spec.commandLine()
                .getOut()
                .println(writer.apply(ModelFile.read(file, changes)).stripTrailing());
    }
}
