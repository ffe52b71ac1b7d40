package dev.headroom.queueing.decomposition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResourceUsesTest {
    private static final Resource QUEUE = Resource.of(Resource.Kind.QUEUE);
    private static final Workload WEB = Workload.open(1).withDemand("cpu", 0.1);
    private static final Model MODEL =
            Model.EMPTY.with("cpu", QUEUE).with("disk", QUEUE).with("web", WEB);

    private static List<List<ResourceUse>> uses(Model model) {
        return new IndexedModel(model).byResource;
    }

    @Test
    void theyAreListedOnceForOtherLoadsAndServers() {
        assertThat(uses(MODEL)).isSameAs(uses(MODEL.atLoad(2).with("cpu", QUEUE.withServers(4))));
    }

    @Test
    void anyOtherChangeListsThemAnew() {
        List<Model> changed = List.of(
                MODEL.with("web", WEB.withDemand("cpu", 0.2)),
                MODEL.with("api", WEB),
                MODEL.with("cpu", Resource.of(Resource.Kind.POOL)),
                Model.EMPTY.with("disk", QUEUE).with("cpu", QUEUE).with("web", WEB));

        assertThat(changed).allSatisfy(model -> assertThat(uses(MODEL)).isNotSameAs(uses(model)));
    }
}
