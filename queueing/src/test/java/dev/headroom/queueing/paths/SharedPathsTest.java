package dev.headroom.queueing.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Attachment;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SharedPathsTest {
    private static final Attachment RETRYING =
            Attachment.through(List.of("channel"), 2.0 / 11).withRetryDelay(0.017);

    /** Tables 10.1 and 10.2: five disks, each with 8 s of seek, 1 s of latency and 2 s of transfer. */
    private static Model disks(Function<Integer, Attachment> attachment) {
        Model model = Model.EMPTY.with("cpu", Resource.of(Resource.Kind.QUEUE));
        for (String path : List.of("channel", "spare", "controller")) {
            model = model.with(path, Resource.of(Resource.Kind.PATH));
        }
        Work work = Work.NONE.with("cpu", Demand.of(15));
        for (int disk = 0; disk < 5; disk++) {
            model = model.with("disk" + disk, Resource.of(Resource.Kind.QUEUE).withAttachment(attachment.apply(disk)));
            work = work.with("disk" + disk, Demand.of(120, 11.0 / 120));
        }
        return model.with("jobs", Workload.closed(10, 0).withWork(work));
    }

    private static Solution solve(Model model) {
        return Solver.solve(model, Method.EXACT_MVA);
    }

    private static double diskDemand(Model model) {
        Solution solution = solve(model);
        return solution.resource("disk0").utilization()
                / solution.workload("jobs").throughput();
    }

    @Test
    void disksThatQueueForTheChannelGiveTable10Point1() {
        Solution solution = solve(disks(disk -> Attachment.through(List.of("channel"), 3.0 / 11)));
        assertThat(solution.workload("jobs").throughput()).isCloseTo(0.04334, within(1e-5));
        assertThat(solution.resource("channel").utilization()).isCloseTo(0.65003, within(1e-5));
        assertThat(solution.performance().steps()).contains("shared paths");
    }

    @Test
    void disksThatRetryGiveTable10Point2() {
        Model model = disks(disk -> RETRYING);
        assertThat(diskDemand(model)).isCloseTo(12.6787, within(1e-4));
        assertThat(solve(model).resource("channel").utilization()).isCloseTo(0.50705, within(1e-5));
    }

    @Test
    void theDeductionRecoversWhatContentionAdded() {
        double own = PathContention.deduct(12.67868 / 120, 2.0 / 120, 0.017, 0.50705, 0.50705 / 5);
        assertThat(own - 3.0 / 120).isCloseTo(0.066667, within(1e-5));
        Performance queueing = Solver.means(disks(disk -> Attachment.through(List.of("channel"), 3.0 / 11)));
        double channel = queueing.resource("channel").utilization();
        double measured = queueing.resource("disk0").utilization() / queueing.throughput();
        assertThat(PathContention.deduct(measured, 3, 0, channel, channel / 5)).isCloseTo(11, within(1e-6));
    }

    @Test
    void aControllerUnderTheChannelCarriesItsShareAndAddsNoContention() {
        Attachment nested =
                Attachment.through(List.of("controller", "channel"), 2.0 / 11).withRetryDelay(0.017);
        Model model = disks(disk -> disk < 2 ? nested : RETRYING);
        assertThat(diskDemand(model)).isCloseTo(12.6787, within(1e-4));
        assertThat(solve(model).resource("controller").utilization()).isCloseTo(0.50705 * 2 / 5, within(1e-5));
    }

    @Test
    void aSecondRouteHalvesTheLoadAndHelpsMostWhenChosenLate() {
        Attachment two = RETRYING.orThrough(List.of("spare"));
        for (boolean dynamic : List.of(false, true)) {
            Model model = disks(disk -> two.withDynamic(dynamic));
            double each = solve(model).workload("jobs").throughput() * 2;
            double busy = 2 * each / (1 - each);
            double fails = dynamic ? busy * busy : busy;
            assertThat(solve(model).resource("spare").utilization()).isCloseTo(2.5 * each, within(1e-6));
            assertThat(diskDemand(model)).isCloseTo(11 + 120 * 0.017 * fails / (1 - fails), within(1e-5));
        }
    }

    @Test
    void foreignLoadIsContentionAndTurnsTrafficToTheOtherRoute() {
        Resource loaded = Resource.of(Resource.Kind.PATH).withBackground(0.3);
        assertThat(diskDemand(disks(disk -> RETRYING).with("channel", loaded))).isGreaterThan(14);
        Solution two = solve(disks(disk -> RETRYING.orThrough(List.of("spare"))).with("channel", loaded));
        assertThat(two.resource("spare").utilization())
                .isGreaterThan(1.2 * (two.resource("channel").utilization() - 0.3));
    }

    @Test
    void cacheHitsAndAFasterPathShortenTheirOwnParts() {
        Model alone = ModelFile.change(
                disks(disk -> RETRYING.withCacheHitRatio(0.5)),
                List.of("workloads.jobs.demands={disk0: 11}", "resources.channel.servers=2"));
        assertThat(diskDemand(alone)).isCloseTo(9 * 0.5 + 2.0 / 2, within(1e-9));
    }

    @Test
    void aLinkThatItsDevicesWaitForIsTheBottleneckAndCanBeOverloaded() {
        Model model = ModelFile.change(
                disks(disk -> Attachment.through(List.of("channel"), 0.5).withTransferShare("jobs", 1)),
                List.of("workloads.jobs.users=null", "workloads.jobs.arrivalRate=0.03"));
        Solution solution = Solver.solve(model);
        assertThat(solution.bottleneck()).contains("channel");
        assertThat(solution.capacity().throughput()).isCloseTo(1.0 / 55, withinPercentage(0.1));
        assertThat(solution.saturated()).isTrue();
        assertThat(solution.workload("jobs").throughput()).isCloseTo(1.0 / 55, withinPercentage(0.1));
        assertThat(solution.performance().converged()).isTrue();
    }

    @Test
    void anAttachmentNamesItsMistakes() {
        assertThatThrownBy(() -> ModelFile.parse("test", """
                        resources:
                          link: {kind: path}
                          disk: {attachment: {through: lnk, transferShare: 2}}
                        workloads: {a: {users: 1, demands: {disk: 1}}}
                        """))
                .hasMessageContaining("test:3: resources.disk.attachment.through names lnk")
                .hasMessageContaining("Did you mean \"link\"")
                .hasMessageContaining("transferShare must be a number from 0 to 1");
    }
}
