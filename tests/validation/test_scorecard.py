"""What docs/replication.md says of the presets is what their stored results hold."""

from harness import ROOT, preset_values
from manual import table_row, unstated
from manual_tables import with_interval
from result_files import STUDIES, read
from scorecard import figures_by_preset, table
from stored import column, rows

PAGE = "replication.md"
TRAINED, *MOVED, UNPAIRED = read(STUDIES / "timed/scorecard.csv")
STEADY, _, STEADY_UNPAIRED, *STEADY_MOVED = read(STUDIES / "steady/scorecard-steady.csv")


def test_the_twelve_figures_of_each_preset():
    presets = figures_by_preset(STUDIES)
    assert f"\n{table(presets)}\n\n" in (ROOT / "docs" / PAGE).read_text()
    assert [figures["realizations"] for figures in presets.values()] == [16, 16, 100, 4]


def test_the_model_as_printed():
    published, calibrated = (rows(f"other-presets/study-{name}")
                             for name in ("published", "calibrated"))
    assert not any(column(published, "efficiency"))
    first, *_, last = efficiencies = column(calibrated, "efficiency")
    assert first == max(efficiencies)
    assert not unstated(
        PAGE, f"any of {len(published)} values", f"falls from {first:.1f} to {last:.1f} Hz",
        f"`time_contrast` is {figures_by_preset(STUDIES)['published']['time_contrast']:.2f}",
        f"Up to p_c = {max(point['p_c'] for point in calibrated if point['naive_efficiency'])},")


def test_steady_is_the_answer_of_its_fit():
    (answer,) = read(STUDIES / "steady/fit-steady.csv")
    steady, published = map(preset_values, ("steady", "published"))
    assert dict(steady.items() - published.items()) == {
        "gr_go.wiring": "cluster", "us.rate": 100,
        **{name: value for name, value in answer.items() if "." in name}}
    assert answer["at_edge"] == "cn_io.weight"


def test_steady_follows_the_puff_and_extinguishes():
    paired = sorted([STEADY, *STEADY_MOVED], key=lambda point: point["isi"])
    assert STEADY["naive_efficiency"] == STEADY_UNPAIRED["late_cn_rate"] == 0
    assert not unstated(
        PAGE, table_row("The puff (ms)", *(f"{point['isi']:g}" for point in paired)),
        table_row("the peak (ms)", *(f"{point['peak_time']:g}" for point in paired)),
        f"within {max(abs(point['peak_time'] - point['isi']) for point in paired):g} ms",
        f"`gr_ripple`, is {with_interval(STEADY, 'gr_ripple', 3)}",
        f"extinction, {STEADY['residual_response']:.0%} of its")


def test_the_response_at_each_time_of_the_puff():
    early, *_, late = paired = sorted([TRAINED, *MOVED], key=lambda point: point["isi"])
    share = (late["response_centre"] - early["response_centre"]) / (late["isi"] - early["isi"])
    assert not unstated(
        PAGE, table_row("The puff (ms)", *(f"{point['isi']:g}" for point in paired)),
        table_row(*(with_interval(point, "response_centre", 0) for point in paired)),
        table_row(*(with_interval(point, "timing") for point in paired)),
        f"moves {share:.0%} as far as the puff")


def test_the_controls_and_the_granular_layer():
    assert TRAINED["naive_efficiency"] == UNPAIRED["late_cn_rate"] == 0
    assert TRAINED["residual_response"] < 0.001
    assert not unstated(PAGE, f"The Golgi cells fire at {TRAINED['go_rate_trial']:.1f} Hz",
                        f"`time_contrast` is {TRAINED['time_contrast']:.2f}")
