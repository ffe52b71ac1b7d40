package dev.headroom.app.cli;

import ch.qos.logback.classic.Level;
import dev.headroom.app.demo.DemoAccuracyTrial;
import dev.headroom.app.demo.DemoScenario;
import dev.headroom.app.live.InstanceSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code headroom demo}: the real pipeline on a small real shop. */
@Command(name = "demo", description = "Run the whole pipeline on a small real shop, and watch its bottleneck move.")
final class DemoCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--exit", description = "Stop after the alert. This is the default when not on a terminal.")
    private boolean exit;

    @Option(
            names = "--stay",
            description = "Keep running after the alert, until Ctrl-C. This is the default on a terminal.")
    private boolean stay;

    @Option(
            names = "--trial",
            description =
                    "Instead, predict the shop's saturation from light load, then overload it and compare. Takes five minutes.")
    private boolean trial;

    @Option(
            names = "--port",
            converter = FlagConverters.Port.class,
            paramLabel = "PORT",
            description = "The dashboard's port on loopback. Default: 9740, or any free one.")
    private @Nullable Integer port;

    @Override
    public Integer call() throws IOException {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();

        InstanceSettings.Http http = InstanceSettings.Http.onLoopback(port == null ? usualPortIfFree() : port);
        if (LoggerFactory.getLogger("dev.headroom") instanceof ch.qos.logback.classic.Logger log
                && log.getLevel() == Level.INFO) {
            log.setLevel(trial ? Level.ERROR : Level.WARN);
        }
        boolean staying = stay || (!exit && Terminal.attached());
        return ShutdownSignals.runUntilSignal(
                () -> (trial ? DemoAccuracyTrial.run(http, out) : DemoScenario.run(http, staying, out)) ? 0 : 1,
                () -> out.println("Stopped."));
    }

    private static int usualPortIfFree() {
        try (ServerSocket probe = new ServerSocket(InstanceSettings.Http.PORT, 1, InetAddress.getByName("127.0.0.1"))) {
            return probe.getLocalPort();
        } catch (IOException taken) {
            return 0;
        }
    }
}
