package dev.headroom.benchmarks.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.decode.Decoder;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.ingest.history.HistoryOptions;
import dev.headroom.ingest.history.HistoryReader;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.file.ModelFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The parsers that are Headroom's own, each behind the call that a user's input reaches. */
enum FuzzedParser {
    EXPOSITION,
    SELECTOR,
    LINE_PROTOCOL,
    TABLE,
    LQN;

    /** Makes a record be taken for line protocol, whatever follows. */
    private static final byte[] FIRST_LINE = "cpu idle=1\n".getBytes(UTF_8);

    /** Reads an input, and returns the reasons for whatever was refused. Anything that it throws is a fault. */
    List<String> refusals(byte[] input, Path folder) throws IOException {
        try {
            return switch (this) {
                case EXPOSITION -> decode(Decoders.exposition(Map.of("job", "web")), input);
                case SELECTOR -> select(new String(input, UTF_8));
                case LINE_PROTOCOL ->
                    decode(
                            Decoders.record(),
                            ByteBuffer.allocate(FIRST_LINE.length + input.length)
                                    .put(FIRST_LINE)
                                    .put(input)
                                    .array());
                case TABLE -> replay(Files.write(folder.resolve("history.csv"), input));
                case LQN -> {
                    ModelFile.read(Files.write(folder.resolve("model.lqn"), input));
                    yield List.of();
                }
            };
        } catch (BadInputException refusal) {
            return refusal.problems();
        }
    }

    /** Valid inputs for the fuzzer to start from. */
    List<String> seeds() {
        return switch (this) {
            case EXPOSITION -> List.of("""
                # TYPE seconds histogram
                seconds_bucket{le="+Inf",path="/a\\"b"} 3 1700000000000 # {trace_id="1"} 0.5
                {"dotted.name",job="db"} NaN
                up 1e0 1700000000.5
                # EOF
                """);
            case SELECTOR ->
                List.of(
                        "requests_total{job=\"web\",code!~'5..|429',path=~`/a.*`}",
                        "{\"dotted.name\",le!=\"1\\n\"}",
                        "CPU (%)");
            case LINE_PROTOCOL -> List.of("""
                disk\\ io,host=a\\,b reads=1i,busy=2.5,ok=t,note="a \\" b" 1700000000000000000
                seconds 0.5=1,+Inf=3,count=3u,sum=0.7
                """);
            case TABLE ->
                List.of(
                        "time,\"requests{job=\"\"web\"\"}\",latency ms,host\n2026-01-01T00:00:00Z,1,20 ms,a\n2026-01-01T00:01:00Z,\"1,200.5\",1.5 s,a\n",
                        "sep=;\nTitle\nTime;metric;value;pod\n13.01.2026 10:00;cpu %;1,5;a\n13.01.2026 10:01;cpu %;2,5;b\n",
                        "time\tbytes\n1700000060\t2 KiB\n1700000000\t3\n",
                        "date,load\nJan 13 2026 1:05 PM,4%\n1/14/2026 13:05:00 +01:00,5%\n",
                        "# hostname;interval;timestamp;CPU;%user;%idle\nweb;60;2026-01-01 00:00:00 UTC;-1;1.00;99.00\n",
                        "Linux 6.1.0 (web) \t01/13/26 \t_x86_64_\t(2 CPU)\n\n10:00:00 CPU %user %idle\n10:01:00 all 1.00 99.00\n");
            case LQN -> List.of("""
                G "shop" 1e-5 50 5 0.9 -1
                P 2
                  p desk i
                  p cpu s m 2
                -1
                T 3
                  t users r visit -1 desk z 1.0 m 10
                  t web n page -1 cpu m 4
                  t db n query update -1 cpu
                -1
                E 4
                  s visit 0.1 -1 # a comment
                  y visit page 2 -1
                  s page 0.01 0.002 -1
                  c page 0.5 -1
                  y page query 1.5 -1
                  s query 0.004 -1
                  s update 0.008 -1
                  y page update 0.1 -1
                -1
                """);
        };
    }

    private static List<String> decode(Decoder decoder, byte[] body) {
        return decoder.decode(body, "fuzz", Instant.EPOCH).rejections().stream()
                .map(Rejection::reason)
                .toList();
    }

    private static List<String> select(String text) {
        Selector.parse(text).matches(label -> "web");
        return List.of();
    }

    private static List<String> replay(Path file) throws IOException {
        List<String> reasons = new ArrayList<>();
        new HistoryReader(List.of(file), HistoryOptions.NONE).read(new SampleSink() {
            @Override
            public void accept(List<Sample> samples) {}

            @Override
            public void reject(Rejection rejection) {
                reasons.add(rejection.reason());
            }
        });
        return reasons;
    }
}
