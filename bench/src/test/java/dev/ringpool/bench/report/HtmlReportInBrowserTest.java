package dev.ringpool.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.support.Samples;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Opens the page in the system's Chromium. The driver is named outright, so that Selenium downloads nothing. */
class HtmlReportInBrowserTest {
    private static final String NO_BROWSER = "chromedriver is not on PATH; install Chromium and its driver";

    /** Selenium warns that it has no DevTools classes for this browser, which these tests do not need. */
    private static final Logger SELENIUM_LOG = Logger.getLogger("org.openqa.selenium");

    private static ChromeDriver browser;
    private static int pagesOpened;

    @BeforeAll
    static void startBrowser() {
        Optional<File> driver = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, "chromedriver"))
                .filter(File::canExecute)
                .findFirst();
        if (driver.isEmpty()) {
            assertThat(System.getenv("CI"))
                    .as("CI must not skip this test, but " + NO_BROWSER)
                    .isNotEqualTo("true");
            return;
        }
        SELENIUM_LOG.setLevel(Level.SEVERE);
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver.get())
                        .build(),
                // Containers offer neither the sandbox's privileges nor much shared memory.
                new ChromeOptions().addArguments("--headless=new", "--no-sandbox", "--disable-dev-shm-usage"));
    }

    @BeforeEach
    void needBrowser() {
        assumeTrue(browser != null, NO_BROWSER);
        setWidth(1280);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void thePageShowsEveryKindOfChartAndEveryRow() throws IOException {
        Results results = Samples.version1();
        open(results);

        assertThat(list(
                        "[...document.querySelectorAll('svg')].filter(chart => chart.getBoundingClientRect().height > 40)"
                                + ".map(chart => chart.getAttribute('aria-label'))"))
                .contains("Throughput, tasks/s", "CPU time per task", "Bytes allocated per task")
                .anyMatch(title -> title.contains("against the best peer"))
                .anyMatch(title -> title.contains("due time to start"));
        assertThat(texts("#sweeps text")).contains("task size", "workers");
        assertThat(texts("#latency text")).contains("p50", "p99", "max");
        assertThat(texts("#cases tbody tr")).hasSameSizeAs(results.rows());
        assertThat(texts("#cases tr.marked td:last-child"))
                .anyMatch(cell -> cell.startsWith("FAILED: "))
                .anyMatch(cell -> cell.startsWith("HUNG: "));
    }

    @Test
    void barsAreAsLongAsTheirScores() throws IOException {
        Results results = Samples.version1();
        open(results);

        List<String> widths = list("[...document.querySelector('#cases svg').querySelectorAll('.bar rect')]"
                + ".map(bar => String(bar.getBoundingClientRect().width))");
        var rows = results.rankings().get(0).rows();
        assertThat(Double.parseDouble(widths.get(1)) / Double.parseDouble(widths.get(0)))
                .isCloseTo(rows.get(1).score() / rows.get(0).score(), within(0.01));
    }

    @Test
    void thePageNeedsNothingElseAndLogsNoError() throws IOException {
        open(Samples.version1());

        assertThat(texts("script, link, img, iframe, [src], a:not([href^='#'])"))
                .isEmpty();
        assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    }

    @Test
    void eachLinkLeadsToItsSection() throws IOException {
        open(Samples.version1());

        assertThat(browser.findElements(By.cssSelector("nav a"))).hasSize(4).allSatisfy(link -> {
            link.click();
            assertThat(texts(":target > h2")).containsExactly(link.getText());
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {375, 1280})
    void nothingIsCutOffOrSpillsOverThePage(int width) throws IOException {
        setWidth(width);
        open(Samples.version1());

        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(width);
        assertThat(list("""
                [...document.querySelectorAll('svg text')].filter(text => {
                  const own = text.getBoundingClientRect(), chart = text.closest('svg').getBoundingClientRect();
                  return own.left < chart.left - 1 || own.right > chart.right + 1 || own.bottom > chart.bottom + 1;
                }).map(text => text.textContent)""")).isEmpty();
    }

    @Test
    void namesStayText() throws IOException {
        String structure =
                "[...document.querySelectorAll('*')].map(element => element.tagName + element.getAttributeNames())";
        open(Samples.namedThroughout("plain"));
        List<String> expected = list(structure);

        for (String name : Samples.HOSTILE_NAMES) {
            open(Samples.namedThroughout(name));

            assertThat(list(structure)).isEqualTo(expected);
            assertThat(texts("td")).contains(name, "FAILED: " + name);
            assertThat(texts("svg text")).contains(name);
        }
    }

    private static void setWidth(int width) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    /** The page is not put in the temporary folder, which a browser that is packaged as a snap cannot read. */
    private static void open(Results results) throws IOException {
        Path page = Files.createDirectories(Path.of("target", "pages")).resolve(pagesOpened++ + ".html");
        browser.get(Files.writeString(page, HtmlReport.render(results)).toUri().toString());
    }

    private static List<String> texts(String selector) {
        return list("[...document.querySelectorAll(arguments[0])].map(element => element.textContent)", selector);
    }

    @SuppressWarnings("unchecked")
    private static List<String> list(String expression, Object... arguments) {
        return (List<String>) browser.executeScript("return " + expression, arguments);
    }
}
