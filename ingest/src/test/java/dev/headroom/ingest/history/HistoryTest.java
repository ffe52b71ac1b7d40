package dev.headroom.ingest.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.ingest.Recording;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.time.DateOrder;
import dev.headroom.queueing.document.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest {
    private static final String CLEAN =
            "time,rate,cpu %\n2027-01-24T14:00:00Z,1200.5,47.5\n2027-01-24T14:00:15Z,3,50\n";
    private static final List<String> EXPECTED = List.of(
            "rate 1200.5 2027-01-24T14:00:00Z", "cpu % 47.5 2027-01-24T14:00:00Z",
            "rate 3.0 2027-01-24T14:00:15Z", "cpu % 50.0 2027-01-24T14:00:15Z");

    @TempDir
    Path folder;

    private Recording read(HistoryOptions options, byte[]... contents) throws IOException {
        List<Path> files = new ArrayList<>();
        for (byte[] content : contents) {
            files.add(Files.write(folder.resolve("history" + files.size()), content));
        }
        Recording sink = new Recording();
        new HistoryReader(files, options).read(sink);
        return sink;
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private List<String> lines(String text) throws IOException {
        return lines(text, HistoryOptions.NONE);
    }

    private List<String> lines(String text, HistoryOptions options) throws IOException {
        return Recording.lines(read(options, utf8(text)).samples);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\ufefftime,rate,cpu %\r\n2027-01-24T14:00:00Z,1200.5,47.5\r\n2027-01-24T14:00:15Z,3,50",
                "sep=;\ntime;rate;cpu %\n24.01.2027 14:00:00;1.200,5;47,5\n24.01.2027 14:00:15;3;50\n",
                "Load report,,\nExported,2027-02-01,\n,,\ntime,rate,cpu %\n\n2027-01-24T14:00:00Z,1200.5,47.5\n,,\n2027-01-24T14:00:15Z,3,50\nTotal,1203.5,97.5\n",
                "time\trate\tcpu %\n2027-01-24T14:00:15Z\t3\t50\n2027-01-24T14:00:00Z\t1 200.5\t47.5\n",
                "\"time\", \"rate\", \"cpu %\"\n\"2027-01-24T14:00:00Z\", \"1,200.5\", \"47.5%\"\n\"2027-01-24T14:00:15Z\", 3, 50 %\n",
                ",rate,Date,Time,cpu %,note\n0,1.2005 K,01/24/2027,2:00:00 PM,47.5,\n1,3 req/s,01/24/2027,2:00:15 PM,50,deploy\n",
                "time,rate,cpu %\n2027-01-24T14:00:00Z,1200.5,\n2027-01-24T14:00:00Z,N/A,47.5\ntime,rate,cpu %\n2027-01-24T14:00:15Z,3,50\n",
                "timestamp,metric,value\n1800799200,rate,1200.5\n1800799215,rate,3\n1800799200,cpu %,47.5\n1800799215,cpu %,50\n",
            })
    void aTableSavedAnotherWayGivesTheSameSamples(String text) throws IOException {
        assertThat(lines(text)).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2027-01-24 14:00:15",
                "2027-01-24T15:00:15+01:00",
                "2027-01-24 09:00:15.000-0500",
                "2027/01/24 14:00:15 UTC",
                "2027-01-24 14:00:15.000000001 +0000 UTC m=+0.305041286",
                "Sun, 24 Jan 2027 14:00:15 GMT",
                "Sun Jan 24 15:00:15 CET 2027",
                "January 24, 2027 at 2:00:15 PM",
                "24-Jan-27 14:00:15",
                "24/01/2027 14:00:15",
                "1/24/27 2:00:15\u202fPM",
                "24/Jan/2027:14:00:15 +0000",
                "Sun Jan 24 2027 19:30:15 GMT+0530 (India Standard Time)",
                "2027-01-24T15:00:15+01:00[Europe/Paris]",
                "20270124T140015Z",
                "20270124140015",
                "1800799215",
                "1800799215.0",
                "1800799215000",
                "1800799215000000",
                "1800799215000000000",
                "1.800799215E9",
                "46411.583506944",
            })
    void timesAreReadInAnyUsualSpelling(String time) throws IOException {
        assertThat(lines("time,a\n\"" + time + "\",1\n")).containsExactly("a 1.0 2027-01-24T14:00:15Z");
    }

    @Test
    void encodingsAndGzipAreDetected() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(CLEAN.getBytes(StandardCharsets.UTF_16));
        }
        assertThat(Recording.lines(read(HistoryOptions.NONE, zipped.toByteArray()).samples))
                .isEqualTo(EXPECTED);
    }

    @Test
    void whatIsAmbiguousNamesTheFlagThatSettlesIt() throws IOException {
        String text = "time;a\n01/02/2027 10:00;1.234\n";
        byte[] legacy = "time,µs\n2027-01-24,1\n".getBytes(StandardCharsets.ISO_8859_1);

        assertThatThrownBy(() -> lines(text))
                .hasMessageContainingAll("history0:2", "01/02/2027", "--date-order", "1.234", "--decimal");
        assertThatThrownBy(() -> read(HistoryOptions.NONE, legacy)).hasMessageContaining("--encoding");
        HistoryOptions options = new HistoryOptions(
                DateOrder.DMY,
                HistoryOptions.DecimalMark.COMMA,
                ZoneId.of("Europe/Berlin"),
                StandardCharsets.ISO_8859_1);
        assertThat(lines(text, options)).containsExactly("a 1234.0 2027-02-01T09:00:00Z");
        assertThat(read(options, legacy).samples.get(0).series().name()).isEqualTo("µs");
    }

    @Test
    void aLaterRowSettlesDayAndMonth() throws IOException {
        assertThat(lines("time,a\n11/02/2027,1\n12/02/2027,2\n13/02/2027,3\n"))
                .first()
                .isEqualTo("a 1.0 2027-02-11T00:00:00Z");
    }

    @Test
    void theHourThatAutumnRepeatsIsReadTwice() throws IOException {
        HistoryOptions berlin = new HistoryOptions(null, null, ZoneId.of("Europe/Berlin"), null);

        assertThat(lines("time,a\n2026-10-25 02:40,1\n2026-10-25 02:00,2\n", berlin))
                .containsExactly("a 1.0 2026-10-25T00:40:00Z", "a 2.0 2026-10-25T01:00:00Z");
    }

    @Test
    void aCountOfDaysBeyondAnyClockIsRejectedAndTheOtherRowsAreRead() throws IOException {
        assertThat(read(HistoryOptions.NONE, utf8("time,a\n46000,1\n170000000000,2\n46001,3\n")).samples)
                .extracting(Sample::value)
                .containsExactly(1.0, 3.0);
    }

    @Test
    void timesThatASpreadsheetCutToMinutesAreRefused() {
        assertThatThrownBy(() ->
                        lines("time,a\n1/24/2027 14:00,1\n1/24/2027 14:00,2\n1/24/2027 14:01,3\n1/24/2027 14:01,4\n"))
                .hasMessageContainingAll("history0:3", "with their seconds");
    }

    @Test
    void unitsInCellsBecomeThoseOfTheHeaderOrElseBaseUnits() throws IOException {
        assertThat(read(
                                HistoryOptions.NONE,
                                utf8(
                                        "Time,latency ms,latency,RAM,busy,out\n2027-01-24,1.5 s,250 ms,2 GiB,50%,3 kB/s\n"))
                        .samples)
                .extracting(Sample::value)
                .containsExactly(1500.0, 0.25, 2147483648.0, 0.5, 3000.0);
    }

    @Test
    void aSelectorInAHeaderNeedsNoQuotes() throws IOException {
        assertThat(lines("time,n{a=\"b\",c=\"d\"},m\n2027-01-24,1,2\n"))
                .containsExactly("n{a=\"b\",c=\"d\"} 1.0 2027-01-24T00:00:00Z", "m 2.0 2027-01-24T00:00:00Z");
    }

    @Test
    void aHeaderMayBeLongerThanAMegabyte() throws IOException {
        String header = IntStream.range(0, 600)
                .mapToObj(i -> ",m" + i + "x".repeat(2000))
                .collect(Collectors.joining());

        assertThat(lines("time" + header + "\n2027-01-24" + ",1".repeat(600))).hasSize(600);
    }

    @Test
    void textColumnsTellRowsOfOneTimeApart() throws IOException {
        assertThat(lines("time,pod,\"n{a=\"\"b\"\"}\"\n2027-01-24,x,1\n2027-01-24,y,2\n"))
                .containsExactly(
                        "n{a=\"b\",pod=\"x\"} 1.0 2027-01-24T00:00:00Z",
                        "n{a=\"b\",pod=\"y\"} 2.0 2027-01-24T00:00:00Z");
    }

    @Test
    void aBadCellOrLineIsRejectedWithItsPlaceAndCostsOnlyItself() throws IOException {
        String record = "{\"timestamp\":\"2027-01-24T14:00:10Z\",\"value\":\"1\",\"name\":\"j\",\"labels\":{}}\n";

        Recording read =
                read(HistoryOptions.NONE, utf8(CLEAN.replace(",3,", ",#DIV/0!,")), utf8(record + "{\"cut\n" + record));

        assertThat(read.samples)
                .extracting(sample -> sample.series().name())
                .containsExactly("rate", "cpu %", "j", "j", "cpu %");
        assertThat(read.rejections)
                .extracting(
                        rejection -> Path.of(rejection.source()).getFileName().toString())
                .containsExactlyInAnyOrder("history0:3", "history1:2");
    }

    @Test
    void anUnquotedRowOfVeryManyCellsIsRejectedByItsLineAndCostsOnlyItself() throws IOException {
        // It comes after the lines from which the layout is found.
        StringBuilder text = new StringBuilder("time,rate\n");
        for (int row = 0; row < 1000; row++) {
            text.append(1_800_000_000L + row)
                    .append(row == 900 ? ",1".repeat(20_000) : ",1")
                    .append('\n');
        }

        Recording read = read(HistoryOptions.NONE, utf8(text.toString()));

        assertThat(read.samples).hasSize(999);
        assertThat(read.rejections).singleElement().satisfies(rejection -> {
            assertThat(rejection.source()).endsWith(":902");
            assertThat(rejection.reason()).contains("the row has 20001 cells");
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# TYPE m gauge\nm{a=\"b\"} 2 1800799215\nm{a=\"b\"} 1 1800799200\n# EOF\n",
                "m,a=b value=1 1800799200000000000\nm,a=b value=2 1800799215000000000\n",
                "{\n \"status\": \"success\",\n \"data\": {\"resultType\": \"matrix\", \"result\": [{\"metric\": {\"__name__\": \"m\", \"a\": \"b\"},\n \"values\": [[1800799200, \"1\"], [1800799215, \"2\"]]}]}, \"warnings\": []}",
                "[{\"metric\": {\"__name__\": \"m\", \"a\": \"b\"}, \"values\": [[1800799200, \"1\"], [1800799215, \"2\"]]}]",
                "{\"resourceMetrics\": [{\"resource\": {\"attributes\": [{\"key\": \"a\", \"value\": {\"stringValue\": \"b\"}}]},\n \"scopeMetrics\": [{\"metrics\": [{\"name\": \"m\", \"gauge\": {\"dataPoints\": ["
                        + "{\"timeUnixNano\": \"1800799200000000000\", \"asInt\": \"1\"}, {\"timeUnixNano\": \"1800799215000000000\", \"asDouble\": 2}]}}]}]}]}",
                "time,name,labels,value\n1800799200,m,a=b,1\n1800799215,m,\"{a=\"\"b\"\"}\",2\n",
            })
    void everyFormatIsKnownByItsContent(String text) throws IOException {
        assertThat(lines(text))
                .containsExactly("m{a=\"b\"} 1.0 2027-01-24T14:00:00Z", "m{a=\"b\"} 2.0 2027-01-24T14:00:15Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# hostname;interval;timestamp;DEV;%util\nbox;-1;2027-01-24 23:00:00 UTC;LINUX-RESTART\t(2 CPU)\nbox;600;2027-01-25 00:05:00 UTC;sda;12,50\n",
                "\"# hostname\", \"interval\", \"timestamp\", \"DEV\", \"%util\"\n\"box\", \"600\", \"2027-01-25 00:05:00 UTC\", \"sda\", \"1.25E1\"\n",
                "Linux 6.1.0 (box) \t01/24/27 \t_x86_64_\t(2 CPU)\n\n11:55:00 PM DEV %util\n12:05:00 AM sda 12.50\nAverage: sda 12.50\n",
                "{\"sysstat\": {\"hosts\": [{\"nodename\": \"box\", \"statistics\": [{\"timestamp\": {\"date\": \"2027-01-25\", \"time\": \"00:05:00\", \"utc\": 1},"
                        + " \"disk\": [{\"disk-device\": \"sda\", \"util-percent\": 12.50}]}]}]}}",
            })
    void sysstatsThreeOutputsAgree(String text) throws IOException {
        assertThat(lines(text))
                .containsExactly("sar_disk_util{device=\"sda\",instance=\"box\"} 12.5 2027-01-25T00:05:00Z");
    }

    @Test
    void everyUnreadableFileIsNamedAtOnce() {
        assertThatThrownBy(() -> read(HistoryOptions.NONE, utf8(" \n"), utf8("a,b\n1,2\n"), utf8("{\"data\": [")))
                .hasMessageContainingAll(
                        "history0: is empty", "history1: is in no known format", "history2:1: not valid JSON");
    }

    @Test
    void sortingOnDiskKeepsEverySampleAndTheOrderOfTies() throws IOException {
        Random random = new Random(2);
        List<Sample> samples = IntStream.range(0, 1000)
                .mapToObj(i -> new Sample(Series.parse("s" + i % 7), random.nextInt(100), i, i % 3))
                .toList();
        Deque<Sample> unsorted = new ArrayDeque<>(samples);
        List<Sample> sorted = new ArrayList<>();

        try (TemporaryResources temporaries = new TemporaryResources()) {
            SampleCursor cursor = new ExternalSampleSorter(temporaries, 64).sort(unsorted::poll);
            for (Sample sample = cursor.next(); sample != null; sample = cursor.next()) {
                sorted.add(sample);
            }
        }

        assertThat(sorted)
                .isEqualTo(samples.stream()
                        .sorted(Comparator.comparingLong(Sample::millis))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Title\nDate;Time;\"a{b=\"\"c\"\"}\";pod\n24.01.2027;14:00:00;1,5 ms;x\n24.01.2027;14:00:15;2 s;y\n",
                "time,name,labels,value\n2027-01-24T14:00:00+01:00,m,a=b,1e3\n24 Jan 2027 2:00 PM,m,a=c,2\n",
                "# hostname;interval;timestamp;CPU;%usr\nbox;600;2027-01-25 00:05:00 UTC;-1;12.50\n",
                "Linux 6.1.0 (box) 01/24/27 x\n11:55:00 PM DEV %util\n12:05:00 AM sda 12.50\n",
                "{\"data\": {\"result\": [{\"metric\": {\"a\": \"b\"}, \"values\": [[1800799200, \"1\"]]}]}}",
            })
    void aDamagedFileIsReadOrRefusedAndNeverACrash(String text) throws IOException {
        Random random = new Random(text.length());
        String alphabet = ",;\"\n {}[]:.-/0123456789eE+#";
        int read = 0;
        for (int i = 0; i < 250; i++) {
            StringBuilder damaged = new StringBuilder(text);
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                int at = random.nextInt(damaged.length());
                damaged.replace(
                        at, at + random.nextInt(3), String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
            }
            try {
                read += lines(damaged.toString()).isEmpty() ? 0 : 1;
            } catch (BadInputException e) {
                assertThat(e.getMessage()).contains("history0");
            }
        }
        assertThat(read).isPositive();
    }
}
