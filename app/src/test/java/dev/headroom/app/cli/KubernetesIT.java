package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.live.CloseableStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real kube-apiserver, with no node, judges the chart and the manifests at the restricted pod security level. */
class KubernetesIT {
    private static final Path DEPLOY = Path.of("..", "deploy");
    private static final Path CHART = DEPLOY.resolve("helm/headroom");
    private static final String KUBECONFIG = "kubeconfig";
    private static final CloseableStack PARTS = new CloseableStack();

    @TempDir
    static Path folder;

    @BeforeAll
    static void startTheServer() throws Exception {
        Child.require("etcd", "kube-apiserver", "kubectl", "helm", "docker-compose", "openssl");
        String store = "http://127.0.0.1:" + Child.freePort();
        String peer = "http://127.0.0.1:" + Child.freePort();
        PARTS.add(Child.program(
                "etcd",
                "--data-dir",
                folder.resolve("etcd"),
                "--listen-client-urls",
                store,
                "--advertise-client-urls",
                store,
                "--listen-peer-urls",
                peer,
                "--initial-advertise-peer-urls",
                peer,
                "--initial-cluster",
                "default=" + peer));
        KeyPair key = KeyPairGenerator.getInstance("RSA").generateKeyPair();
        int port = Child.freePort();
        PARTS.add(Child.program(
                "kube-apiserver",
                "--etcd-servers=" + store,
                "--bind-address=127.0.0.1",
                "--advertise-address=127.0.0.1",
                "--endpoint-reconciler-type=none",
                "--secure-port=" + port,
                "--cert-dir=" + folder,
                "--service-cluster-ip-range=10.96.0.0/24",
                "--token-auth-file=" + Files.writeString(folder.resolve("tokens"), "secret,admin,1,system:masters\n"),
                "--service-account-issuer=https://127.0.0.1",
                "--service-account-key-file="
                        + pem("PUBLIC KEY", key.getPublic().getEncoded()),
                "--service-account-signing-key-file="
                        + pem("PRIVATE KEY", key.getPrivate().getEncoded())));
        Files.writeString(folder.resolve(KUBECONFIG), """
                apiVersion: v1
                kind: Config
                current-context: test
                contexts: [{name: test, context: {cluster: test, user: admin}}]
                clusters: [{name: test, cluster: {server: "https://127.0.0.1:%d", certificate-authority: apiserver.crt}}]
                users: [{name: admin, user: {token: secret}}]
                """.formatted(port));
        await().atMost(Child.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> kubectl("get", "namespace", "default"));
        kubectl("label", "namespace", "default", "pod-security.kubernetes.io/warn=restricted");
        // The operator's own definitions are not at hand, so these take any contents.
        for (String kind : new String[] {"ServiceMonitor", "PrometheusRule"}) {
            kubectl("create", "-f", Files.writeString(folder.resolve(kind + ".yaml"), """
                    apiVersion: apiextensions.k8s.io/v1
                    kind: CustomResourceDefinition
                    metadata: {name: %1$s.monitoring.coreos.com}
                    spec:
                      group: monitoring.coreos.com
                      scope: Namespaced
                      names: {kind: %2$s, plural: %1$s}
                      versions:
                        - {name: v1, served: true, storage: true, schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}}
                    """.formatted(
                            kind.toLowerCase(Locale.ROOT) + "s", kind)));
        }
        kubectl("wait", "--for=condition=Established", "--all", "customresourcedefinitions");
    }

    @AfterAll
    static void stop() {
        PARTS.close();
    }

    @Test
    void theChartIsAcceptedWithTheEmbeddedBroker() throws Exception {
        assertThat(run("helm", "lint", "--strict", CHART)).contains("0 chart(s) failed");
        assertThat(accepted(rendered("embedded", "replicas=1")))
                .contains("statefulset.apps/embedded", "service/embedded");
    }

    @Test
    void theChartIsAcceptedWithAnExternalKafkaAndAllItsParts() throws Exception {
        Path manifests = rendered(
                "external",
                "kafka.bootstrapServers=kafka:9092,replicas=2,serviceMonitor=true,prometheusRule=true,grafanaDashboard=true,config.version=1");

        assertThat(accepted(manifests))
                .contains(
                        "deployment.apps/external",
                        "servicemonitor",
                        "prometheusrule",
                        "configmap/external-dashboard",
                        "configmap/external ");
    }

    @Test
    void thePlainManifestsAreAcceptedAndAPrivilegedPodIsNot() throws Exception {
        Path plain = DEPLOY.resolve("kubernetes/headroom.yaml");
        Path privileged = Files.writeString(
                folder.resolve("privileged.yaml"),
                Files.readString(plain).replace("allowPrivilegeEscalation: false", "allowPrivilegeEscalation: true"));

        assertThat(accepted(plain)).contains("deployment.apps/headroom");
        assertThat(kubectl("create", "--dry-run=server", "-f", privileged)).contains("would violate PodSecurity");
    }

    /** Forwarding a port needs a running pod, so of that command only the service and its port are checked. */
    @Test
    void theGuidesCommandsInstallHeadroom() throws Exception {
        kubectl("create", "namespace", "guide");
        Path config = Files.writeString(
                folder.resolve("guide-" + KUBECONFIG),
                Files.readString(folder.resolve(KUBECONFIG)).replace("user: admin}", "user: admin, namespace: guide}"));
        List<String> commands = new ManualPage(ManualPage.ROOT.resolve("docs/kubernetes.md")).consoleCommands();
        List<String> installing = commands.stream()
                .filter(command -> command.matches("(kubectl|helm) .*") && !command.contains("port-forward"))
                .toList();
        ProcessBuilder shell = ManualPage.shell(folder, String.join("\n", installing));
        shell.environment().putAll(Map.of("KUBECONFIG", config.toString(), "HOME", folder.toString()));

        try (Child child = Child.start(shell)) {
            assertThat(child.succeed()).contains("secret/headroom-tokens created", "STATUS: deployed");
        }
        String port = kubectl("get", "--namespace=guide", "svc/headroom", "--output=jsonpath={.spec.ports[0].port}");
        assertThat(commands).contains("kubectl port-forward svc/headroom " + port.strip());
    }

    @Test
    void composeAcceptsItsFile() throws Exception {
        assertThat(run("docker-compose", "-f", DEPLOY.resolve("compose/compose.yaml"), "config", "--services"))
                .contains("headroom", "kafka");
    }

    private static Path rendered(String release, String values) throws Exception {
        Path output = folder.resolve(release);
        run("helm", "template", release, CHART, "--set", values, "--output-dir", output);
        return output;
    }

    private static String accepted(Path manifests) throws Exception {
        return kubectl(
                "create",
                "--dry-run=server",
                "--validate=strict",
                "--warnings-as-errors",
                "--recursive",
                "-f",
                manifests);
    }

    private static String kubectl(Object... arguments) throws Exception {
        Stream<Object> access =
                Stream.of("--kubeconfig=" + folder.resolve(KUBECONFIG), "--cache-dir=" + folder.resolve("cache"));
        return run("kubectl", Stream.concat(access, Stream.of(arguments)).toArray());
    }

    private static String run(String program, Object... arguments) throws Exception {
        try (Child child = Child.program(program, arguments)) {
            return child.succeed();
        }
    }

    private static Path pem(String kind, byte[] key) throws IOException {
        return Files.writeString(
                folder.resolve(kind.replace(' ', '-')),
                "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(key)));
    }
}
