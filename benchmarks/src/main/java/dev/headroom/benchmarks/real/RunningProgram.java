package dev.headroom.benchmarks.real;

import dev.headroom.app.live.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program on core 1, warmed up, with a load generator on core 0. */
final class RunningProgram implements AutoCloseable {
    private static final Duration START_UP = Duration.ofMinutes(5);

    private final Process process;
    private final Path folder;
    private final LoadGenerator load;

    private RunningProgram(StudiedProgram program) throws IOException {
        folder = Files.createTempDirectory("headroom-" + program.name());
        process = new ProcessBuilder(
                        Path.of("benchmarks/programs/start").toAbsolutePath().toString(), program.name())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        load = new LoadGenerator(program.clients());
    }

    static RunningProgram start(StudiedProgram program) throws IOException, InterruptedException {
        new ProcessBuilder(
                        "taskset",
                        "-a",
                        "-p",
                        "-c",
                        "0",
                        Long.toString(ProcessHandle.current().pid()))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();
        RunningProgram running = new RunningProgram(program);
        Instant deadline = Instant.now().plus(START_UP);
        while (!running.load.request(System.nanoTime())) {
            if (!running.process.isAlive() || Instant.now().isAfter(deadline)) {
                String log = Files.readString(running.folder.resolve("log"));
                running.close();
                throw new IOException(program.name() + " did not start:\n" + log);
            }
            TimeUnit.MILLISECONDS.sleep(200);
        }
        running.load.saturation(program.warmUpSeconds());
        return running;
    }

    LoadGenerator load() {
        return load;
    }

    /** The program's working folder, which goes when it does. */
    Path folder() {
        return folder;
    }

    @Override
    public void close() throws IOException {
        load.close();
        List<ProcessHandle> started = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        started.forEach(ProcessHandle::destroy);
        for (ProcessHandle each : started) {
            each.onExit().completeOnTimeout(each, 2, TimeUnit.SECONDS).join();
            each.destroyForcibly();
        }
        DataFolder.delete(folder);
    }
}
