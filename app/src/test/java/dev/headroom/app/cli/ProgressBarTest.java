package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    private static String shown(boolean terminal) {
        StringWriter out = new StringWriter();
        ProgressBar bar = new ProgressBar(new PrintWriter(out), "Reading", terminal);
        List.of(0.5, 0.501, 0.55, 1.0).forEach(bar::show);
        return out.toString();
    }

    @Test
    void aLogGetsALineForEachTenth() {
        assertThat(shown(false)).isEqualTo("Reading: 50%\nReading: 100%\n");
    }

    @Test
    void aTerminalGetsOneLineThatIsWipedAtTheEnd() {
        assertThat(shown(true))
                .startsWith("\rReading [" + "#".repeat(15) + ".".repeat(15) + "] 50%\r")
                .doesNotContain("\n")
                .endsWith(" \r");
    }
}
