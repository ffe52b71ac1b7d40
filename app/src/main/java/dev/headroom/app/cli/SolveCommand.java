package dev.headroom.app.cli;

import dev.headroom.queueing.AccuracyCautions;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.file.SolutionFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code headroom solve}. */
@Command(name = "solve", description = "Solve a model: its capacity, its bottleneck and its response times.")
@SuppressWarnings("NullAway.Init")
final class SolveCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "MODEL", description = "A model in YAML or JSON, or a .lqn, .lqnx or .jmva file.")
    private Path file;

    @Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Changes a field, as in workloads.browse.arrivalRate=80. May be repeated.")
    private List<String> changes = new ArrayList<>();

    @Option(names = "--load", paramLabel = "FACTOR", description = "Multiplies all arrival rates and users.")
    private double load = 1;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            completionCandidates = Methods.class,
            description = "One of ${COMPLETION-CANDIDATES}. The default is auto.")
    private String method = Method.AUTO.label();

    @Option(names = "--json", description = "Prints JSON.")
    private boolean json;

    @Override
    public void run() {
        Method chosen = Method.labelled(method)
                .orElseThrow(() -> new BadInputException(
                        "--method cannot be \"" + method + "\". " + SpellingSuggestions.hint(method, Methods.LABELS)));
        if (!(load > 0 && Double.isFinite(load))) {
            throw new BadInputException("--load must be a number above 0, such as 1.5 for half as much traffic again.");
        }
        Model model = ModelFile.read(file, changes).atLoad(load);
        Solution solution = Solver.solve(model, chosen);
        List<String> cautions = AccuracyCautions.of(model, solution.performance());
        spec.commandLine()
                .getOut()
                .print(json ? SolutionFile.json(solution, cautions) : SolutionText.of(solution, cautions));
    }

    static final class Methods implements Iterable<String> {
        static final List<String> LABELS =
                Arrays.stream(Method.values()).map(Method::label).toList();

        @Override
        public java.util.Iterator<String> iterator() {
            return LABELS.iterator();
        }
    }
}
