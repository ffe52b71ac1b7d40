package dev.headroom.app.cli;

import dev.headroom.contracts.Json;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.QuantityParser;
import dev.headroom.queueing.file.SavedModel;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.plan.PlanGoal;
import dev.headroom.solver.whatif.PlanAnswer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "plan",
        description = "Find the cheapest changes that meet objectives at a load, and what could be removed.")
@SuppressWarnings("NullAway.Init")
final class PlanCommand implements Runnable {
    private static final double MOST_LOAD = 1e6;
    private static final String USUAL_PRICES =
            "A server costs 1 here, and a slot or a thread 0.05. Give your own prices with --price.";

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "MODEL", description = "A model file, such as one from analyze --save-model.")
    private Path file;

    @Option(names = "--load", paramLabel = "FACTOR", description = "Plan for this multiple of the model's traffic.")
    private double load = 1;

    @Option(
            names = "--objective",
            paramLabel = "[WORKLOAD:]p95=TIME",
            description =
                    "A bound on mean, p95 or p99, for every workload or for one. Default: those in the model file.")
    private List<String> objectives = new ArrayList<>();

    @Option(
            names = "--max-utilization",
            paramLabel = "SHARE",
            description = "How busy any resource may be. Default: 0.8, or no limit where there are objectives.")
    private @Nullable Double maxUtilization;

    @Option(
            names = "--price",
            paramLabel = "NAME=PRICE",
            description = "Of one server, pool slot or thread. Default: 1 a server, 0.05 a slot or thread.")
    private List<String> prices = new ArrayList<>();

    @Option(names = "--set", paramLabel = "PATH=VALUE", description = "Change any field of the model first.")
    private List<String> set = new ArrayList<>();

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public void run() {
        if (!(load > 0 && load <= MOST_LOAD)) {
            throw new BadInputException("--load " + load + ": it must be above 0, and at most 1000000.");
        }
        SavedModel saved = SavedModel.read(file, set);
        Model model = saved.model().atLoad(load);
        List<ResponseTimeBound> bounds = ObjectiveFlags.of(objectives, saved);
        double ceiling =
                Objects.requireNonNullElse(maxUtilization, bounds.isEmpty() ? PlanGoal.PRUDENT_UTILIZATION : 1);
        if (!(ceiling > 0 && ceiling <= 1)) {
            throw new BadInputException("--max-utilization " + ceiling + ": it must be above 0, and at most 1.");
        }

        PlanAnswer answer = PlanAnswer.of(
                model,
                load,
                new PlanGoal(bounds, ceiling),
                NameValueFlags.amounts("--price", prices, QuantityParser::number));
        if (!json) {
            answer.cautions().forEach(spec.commandLine().getErr()::println);
        }
        boolean costsUnexplained = prices.isEmpty() && !answer.plan().changes().isEmpty();
        spec.commandLine()
                .getOut()
                .println(json ? Json.pretty(answer) : answer.text() + (costsUnexplained ? "\n\n" + USUAL_PRICES : ""));
    }
}
