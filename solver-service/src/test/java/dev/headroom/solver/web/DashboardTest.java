package dev.headroom.solver.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.BoundingBox;
import dev.headroom.contracts.TrafficEvent;
import dev.headroom.solver.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest {
    private static Playwright playwright;
    private static Browser browser;

    private final Served served = new Served();
    private final Page page = browser.newPage();
    private final List<String> faults = new ArrayList<>();

    DashboardTest() {
        page.onPageError(faults::add);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error") && !message.text().startsWith("Failed to load resource")) {
                faults.add(message.text());
            }
        });
    }

    @BeforeAll
    static void launch() {
        Path chromium = Served.program("chromium", "chromium-browser", "google-chrome");
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(chromium));
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
    }

    @AfterAll
    static void quit() {
        if (playwright != null) {
            playwright.close();
        }
    }

    @AfterEach
    void nothingFailedOrBrokeThePolicy() {
        page.close();
        served.close();
        assertThat(faults).isEmpty();
    }

    private LocatorAssertions expect(String selector) {
        return PlaywrightAssertions.assertThat(page.locator(selector).first());
    }

    @Test
    void aWhatIfIsDrivenByKeyboardAndItsLinkCanBeShared() {
        page.navigate(served.filled().address);
        page.locator("a.row").first().press("Enter");
        expect("h1").containsText("shop can take 1.5× its current traffic. 1.3× to 1.6× cpu fills first");
        expect("#verdict").containsText("Drag a control");

        Locator load = page.getByLabel("All traffic");
        IntStream.range(0, 8).forEach(step -> load.press("ArrowRight"));
        expect("#verdict").containsText("cpu saturates");
        expect("#advice").containsText("cpu from 4 to 7 servers");
        PlaywrightAssertions.assertThat(load).isFocused();
        page.getByLabel("cpu servers").press("End");
        expect("#verdict").containsText("disk fills first");

        assertThat(page.url()).contains("load=2", "servers%3Acpu=16");
        page.reload();
        expect("#verdict").containsText("disk fills first");
        page.locator("#reset").click();
        expect("#verdict").containsText("Drag a control");
        page.locator("#curve-chart").press("ArrowRight");
        expect(".readout").containsText("requests/s");
    }

    @Test
    void aCautionStandsUnderTheCurveAsText() {
        served.fleet.accept(new Shop("shop", Shop.LOCKED).run(1, 3));

        page.navigate(served.address + "/#system=shop");

        expect("#curve .note.warn").containsText("<i>ledger is held while a busy queue is used");
    }

    @Test
    void aWorkloadNamedAsAScriptIsTextAndThePageFitsAPhone() {
        page.setViewportSize(360, 740);
        page.navigate(served.filled().address + "/#system=shop");
        for (String place : List.of("#resources", "#demands", ".alert", ".outcome")) {
            expect(place).containsText(Shop.SCRIPT);
        }
        assertThat(page.locator("#app script").count()).isZero();
        assertThat(page.title()).isEqualTo("shop · Headroom");
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(360);

        page.getByText("A new workload").click();
        page.locator("#like").selectOption(Shop.SCRIPT);
        page.locator("#rate").fill("40");
        page.locator("#rate").press("Enter");
        expect("#verdict").containsText("disk saturates");
        page.locator("#set").fill("resources.cpus.servers=3");
        page.locator("#set").press("Enter");
        expect(".outcome [role=alert]").containsText("Did you mean \"cpu\"?");
    }

    @Test
    void theForecastChartDrawsAnEventAboveCapacityAndInsideTheBand() {
        Shop shop = new Shop("shop");
        Instant start = Shop.START.plus(Duration.ofDays(48));
        shop.events = List.of(new TrafficEvent(Shop.SCRIPT, start, start.plus(Duration.ofDays(1)), 2, List.of()));
        served.fleet.accept(shop.grow());
        page.navigate(served.address + "/#system=shop");

        expect("#forecast .event-mark").hasText(Shop.SCRIPT);
        expect("#forecast").containsText("to cpu");
        BoundingBox event = page.locator("#forecast .event-mark circle").boundingBox();
        BoundingBox band = page.locator("#forecast path.band").boundingBox();
        BoundingBox capacity = page.locator("#forecast .capacity line").first().boundingBox();
        assertThat(capacity.width).isGreaterThan(band.width);
        assertThat(event.y + event.height).isLessThan(capacity.y);
        assertThat(event.x).isBetween(band.x, band.x + band.width);
        assertThat(event.y + event.height / 2).isBetween(band.y, band.y + band.height);
    }

    @Test
    void aFleetOfAThousandShowsItsTightestRowsAndCanBeSortedAndSearched() {
        for (int i = 0; i < 1000; i++) {
            served.fleet.accept(new Shop("service-" + i).run(0.5 + i / 2000.0, 1));
        }
        page.navigate(served.address);

        expect("a.row .name").hasText(Pattern.compile("service-99\\d"));
        assertThat(page.locator("a.row").count()).isEqualTo(200);
        page.locator(".headings").getByText("System").click();
        expect("a.row .name").hasText("service-0");
        page.getByLabel("Filter systems").fill("service-777");
        expect("a.row .name").hasText("service-777");
        assertThat(page.locator("a.row").count()).isOne();
    }

    @Test
    void figuresThatOutliveTheirMeasurementsSaySo() {
        Shop shop = new Shop("shop");
        shop.run(1, 1);
        served.fleet.accept(shop.stage.accept(Shop.emptied(shop.next(1))).get(0));

        page.navigate(served.address);
        expect("h1").containsText("1 system is not being measured.");
        page.locator("a.row").click();

        expect(".hero").containsText("No traffic has been measured since");
        expect(".tiles").containsText("Traffic when last measured");
    }

    @Test
    void followsTheFleetFromEmptyThroughLearningToAnOutage() {
        page.navigate(served.address);
        expect("main").containsText("No systems yet");
        served.filled();
        page.getByText("fresh").click();
        expect("#lacks").containsText("4 of 10 windows so far.");
        page.navigate(served.address + "/#system=nobody");
        expect("main").containsText("No such system");
        page.getByText("See all systems").click();
        expect("#fleet").containsText("DemandDrift");
        served.close();
        expect("#outdated").containsText("last figures received");
    }

    @Test
    void aReportIsTheSamePageInOneFileThatLoadsNothing(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("report.html"), HtmlReport.html(served.filled().fleet));
        List<String> requests = new ArrayList<>();
        page.onRequest(request -> requests.add(request.url()));
        page.navigate(file.toUri() + "#system=shop");
        expect("#resources").containsText(Shop.SCRIPT);
        page.getByLabel("All traffic").press("End");
        expect("#verdict").containsText("cpu saturates");
        assertThat(requests).hasSize(1);
    }

    @Test
    void aSilentSystemShowsNoCapacityAndOffersItsLastModel() {
        served.fleet.accept(new Shop("shop").run(1, 1), Served.NOW.minusSeconds(3600));
        page.navigate(served.address);
        expect("h1").hasText("shop has gone silent.");
        expect("a.row").containsText("Silent");
        page.locator("a.row").click();
        expect("#silent").containsText("Nothing has been measured since");
        expect("#silent a").hasAttribute("href", "api/v1/systems/shop/model");
        assertThat(page.locator(".tiles, #verdict").count()).isZero();
    }
}
