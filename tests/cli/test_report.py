"""report.html, as a browser shows it."""

import copy
import json
import os
import shlex
import shutil

import pytest

import harness
from blinksweep.figures import paper, tables
from blinksweep.figures.summary import Study
from manual import shell
from plot_fixtures import THREE_POINTS, plot

MARKUP = "</code></pre><script>document.title = 'ran'</script><b>$x_1$ & p_c"
RESULTS_NAME = "it's <i>$HOME.h5"
OVERRIDE = "axes.p_c=[0.003, 0.029, 0.3]"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    sweep = harness.write_sweep(folder / "sweep.yaml", axes=THREE_POINTS)
    sweep.write_text(f"# {MARKUP}\n{sweep.read_text()}")
    harness.blinksweep("run", sweep, "-o", RESULTS_NAME, "--threads", 1, "--quiet",
                       "--set", OVERRIDE, cwd=folder)
    plot(RESULTS_NAME, "figures", "--point", 2, "--set", "measure.late_trials=1", cwd=folder)
    return folder


@pytest.fixture
def document(folder):
    return json.loads((folder / "figures/summary-detail.json").read_text())


@pytest.fixture(scope="module")
def browser(folder, tmp_path_factory):
    webdriver = pytest.importorskip("selenium.webdriver")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 f"user-data-dir={tmp_path_factory.mktemp('profile')}",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    # Away from its folder, so that it can lean on no other file.
    alone = tmp_path_factory.mktemp("alone") / "report.html"
    shutil.copy(folder / "figures/report.html", alone)
    with webdriver.Chrome(service=webdriver.chrome.service.Service(driver),
                          options=options) as browser:
        browser.get(alone.as_uri())
        yield browser


def each(browser, selector, attribute="textContent"):
    return browser.execute_script(
        "return [...document.querySelectorAll(arguments[0])].map(e => e[arguments[1]])",
        selector, attribute)


def test_the_answer_comes_first_and_names_the_preset(browser, document):
    assert each(browser, "section", "id") == [
        "answer", "results", "figures", "warnings", "reproduce"]
    assert document["verdict"].startswith(document["answer"])
    assert each(browser, "#answer p")[0] == document["answer"].replace("L_e", "Le")
    assert each(browser, "#answer p")[0].startswith("Under the preset calibrated")
    assert "ours, not the authors'" in each(browser, "#answer")[0]
    assert "fewer than 4 realizations" in each(browser, "#answer ul")[0]
    assert each(browser, "figure", "id")[:2] == ["figure-correlation", "figure-other-predictors"]
    assert len(each(browser, "#warnings li")) == len(document["warnings"]) > 0


def test_the_partial_correlations_are_shown_from_four_points_on(browser, tmp_path):
    assert each(browser, "#partials td:last-child") == ["\N{EN DASH}"] * 3
    results = harness.run_sweep(tmp_path, "a", parameters={"trials": 4, "us.rate": 400},
                                axes={"p_c": [0.003, 0.01, 0.03, 0.1]})
    document = harness.summary(results, "--detail")
    rows = tables.partials_table(Study(document)).rows
    shown = [float(row[-1].text.replace("\N{MINUS SIGN}", "-")) for row in rows]
    assert shown == pytest.approx([document["correlation"][f"partial_{name}"] for name in (
        "r", "r_matching_sd", "r_time_contrast")], rel=0.006)


def test_the_table_holds_the_summary(browser, document):
    assert {"response trial", "saturated"} <= set(each(browser, "#points th"))
    cells = each(browser, "#points td:nth-child(4)")
    shown = [float(cell.partition("[")[0].replace("\N{MINUS SIGN}", "-")) for cell in cells]
    assert shown == pytest.approx([point["variety"] for point in document["points"]], rel=0.006)
    assert not each(browser, ".paper")  # a small ring is not the paper's network


def test_users_text_stays_text_and_commands_are_quoted(browser, folder):
    assert not each(browser, "script, b, i")
    assert browser.title == f"blinksweep: {RESULTS_NAME}"
    typed, _, commands = each(browser, "#reproduce pre")
    assert typed == (folder / "sweep.yaml").read_text() and OVERRIDE in each(browser, "details")[-1]
    assert shlex.split(commands.splitlines()[-1]) == [
        "blinksweep", "plot", "it's <i>$HOME-again.h5", "-o", "figures-again",
        "--set", "measure.late_trials=1", "--point", "2"]


def test_its_commands_compute_the_results_anew_beside_the_old_ones(browser, folder):
    run, _ = each(browser, "#reproduce pre")[-1].splitlines()
    *_, sweep, _, results = shlex.split(run)
    assert f"Save it as {sweep}:" in each(browser, "#reproduce")[0]
    (folder / sweep).write_text(each(browser, "pre.exported")[0])
    assert not (folder / results).exists()
    shell(run, folder, harness.environment(PATH=f"{harness.PROGRAM.parent}:{os.environ['PATH']}"))
    harness.assert_same_bits(folder / results, folder / RESULTS_NAME)


def test_every_value_that_is_not_the_papers_is_listed(browser):
    listed = dict(zip(each(browser, "#changes td:nth-child(1)"),
                      each(browser, "#changes td:nth-child(2)")))
    assert listed == {
        "integrator": "exponential", "pc": "0.003, 0.029 and 0.3", "trials": "4",
        "cs.background_rate": "1", "go_gr.weight": "100", "gr_go.wiring": "cluster",
        "bc_pc.weight": "4.4", "mf_cn.fibres": "100", "measure.late_trials": "1",
        **{name: str(value) for name, value in harness.SMALL_RING.items()}}
    (paragraph,) = each(browser, "#methods")
    assert "p_c = 0.003, 0.029 and 0.3; trials = 4; cs.background_rate = 1 Hz" in paragraph


def test_it_loads_nothing_but_itself(browser):
    events = [json.loads(line["message"])["message"] for line in browser.get_log("performance")]
    addresses = {event["params"]["request"]["url"] for event in events
                 if event["method"] == "Network.requestWillBeSent"
                 and event["params"]["documentURL"] == browser.current_url}
    assert {url for url in addresses if not url.startswith("data:")} == {browser.current_url}
    assert not [line for line in browser.get_log("browser") if "report.html" in line["message"]]
    assert min(each(browser, "img", "naturalWidth")) > 1000


@pytest.mark.parametrize("width", [375, 1280])
def test_the_page_never_scrolls_sideways(browser, width):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 500})
    assert each(browser, "html", "scrollWidth")[0] <= width
    assert 0.8 * width < min(each(browser, "img", "width")) <= width


def test_the_papers_values_stand_only_beside_its_own_points(document):
    origin = document["provenance"]
    origin["parameters"] = copy.copy(origin["preset_values"])
    del origin["parameters"]["p_c"]
    document["points"][2]["p_c"] = 0.2

    def papers_values():
        return [{cell.papers for cell in row} - {None}
                for row in tables.points_table(Study(document)).rows]

    first, second, third = papers_values()
    assert paper.VALUES[0.003]["variety"] in first and paper.VALUES[0.029]["efficiency"] in second
    assert not third
    origin["parameters"]["isi"] = 250
    assert not any(papers_values())
