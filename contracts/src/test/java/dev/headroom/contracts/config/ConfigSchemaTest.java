package dev.headroom.contracts.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.JsonSyntax;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConfigSchemaTest {
    private final Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(Config.class.getResourceAsStream("/schemas/config.schema.json"));

    private List<String> problems(String yaml) {
        return schema.validate(JsonSyntax.write(Document.parse("config", yaml).tree()), InputFormat.JSON).stream()
                .map(Object::toString)
                .toList();
    }

    @Test
    void whatIsReadAndWhatIsWrittenPass() {
        assertThat(problems(ConfigTest.WHOLE)).isEmpty();
        assertThat(problems(Config.parse("config", ConfigTest.WHOLE).toYaml())).isEmpty();
    }

    @Test
    void aMistypedKeyFails() {
        assertThat(problems(ConfigTest.WHOLE.replace("servers: 600m", "severs: 600m")))
                .singleElement()
                .asString()
                .contains("severs");
    }

    @Test
    void everyMeasureHasItsKey() {

        assertThat(SignalRole.values())
                .allMatch(measure -> schema.getSchemaNode().findValue(measure.key()) != null);
    }
}
