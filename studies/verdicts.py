"""Applies the plan of docs/replication.md to the ensemble's stored results, and prints the table.

Every r and every single verdict is the program's own, from the `claim` of its summary.

usage: PYTHONPATH=analysis python3 studies/verdicts.py studies/ensemble
"""

import sys
from pathlib import Path
from typing import NamedTuple

import result_files
from ensemble_sweeps import ANCHOR, DESCRIPTIONS, EQUAL_DRIVE, EXACT, PLAIN, chosen_places
from manual_tables import markdown, with_interval
from result_files import Row
from scorecard import P_C

PREDICTORS = ("variety_angle", "pattern_variety")
OUTCOMES = ("efficiency", "timing")
ALONG = {PLAIN: "fitted at 0.029", ANCHOR: "fitted at 0.1", EQUAL_DRIVE: "with equal drive"}
NEAR_THE_OTHER_ANCHOR = 0.094
REPRODUCED_ABOVE = 0.9
EFFICIENCY_SHARE, EFFICIENCY_HZ, TIMING = 0.15, 2.0, 0.06  # how far a draft may be off


class Study(NamedTuple):
    points: list[Row]
    claims: list[Row]

    def results(self, direction: str, x: str, y: str) -> list[Row]:
        return [row for row in self.claims
                if (row["direction"], row["x"], row["y"]) == (direction, x, y)]

    def pooled(self, x: str) -> Row:
        (result,) = self.results("pooled", x, "efficiency")
        return result

    def across(self, x: str) -> Row:
        return next(row for row in self.results("across", x, "timing") if row["p_c"] == P_C)

    def count_members(self, x: str, verdict: str) -> int:
        """Of the members, each by itself."""
        return sum(row["verdict"] == verdict for row in self.results("along", x, "efficiency"))

    @property
    def members(self) -> int:
        return len({point["member"] for point in self.points})


def read_study(path: Path) -> Study:
    return Study(result_files.read(path), result_files.read(result_files.correlation_path(path)))


def read_studies(folder: Path) -> dict[str, Study]:
    return {name: read_study(folder / f"{name}.csv") for name in DESCRIPTIONS}


def exact_and_draft(studies: dict[str, Study]) -> list[tuple[Row, Row]]:
    """Each exact point, with the draft of the same member at the same p_c."""
    places = chosen_places(EXACT, studies[PLAIN].members)
    drafts = {(point["member"], point["p_c"]): point for point in studies[PLAIN].points}
    return [(point, drafts[places[int(point["member"])], point["p_c"]])
            for point in studies[EXACT].points]


def efficiency_agrees(exact: Row, draft: Row) -> bool:
    allowed = max(EFFICIENCY_SHARE * abs(exact["efficiency"]), EFFICIENCY_HZ)
    return bool(abs(draft["efficiency"] - exact["efficiency"]) <= allowed)


def timing_agrees(exact: Row, draft: Row) -> bool:
    if exact["timing"] is None or draft["timing"] is None:
        return exact["timing"] is draft["timing"]
    return bool(abs(draft["timing"] - exact["timing"]) <= TIMING)


def drafts_are_confirmed(studies: dict[str, Study]) -> dict[str, bool]:
    """For each outcome."""
    pairs = exact_and_draft(studies)
    return {"efficiency": 10 * sum(efficiency_agrees(*pair) for pair in pairs) >= 9 * len(pairs),
            "timing": sum(not timing_agrees(*pair) for pair in pairs if pair[0]["p_c"] == P_C) <= 1}


def findings(studies: dict[str, Study]) -> dict[str, object]:
    found: dict[str, object] = {}
    for x in PREDICTORS:
        support = [studies[name].pooled(x)["verdict"] == "supports" for name in ALONG]
        found[f"along p_c, the claim for {x}"] = (
            "holds" if all(support) else "depends on the control" if any(support) else "fails")
    anchor = studies[ANCHOR].pooled(PREDICTORS[0])
    return {
        **found,
        "r is reproduced": (studies[PLAIN].pooled(PREDICTORS[0])["r_low"] or 0) > REPRODUCED_ABOVE,
        "the peak agrees with the paper": anchor["peak_low"] is not None
        and anchor["peak_low"] <= P_C <= anchor["peak_high"] < NEAR_THE_OTHER_ANCHOR,
        **{f"the drafts' {outcome} is confirmed": confirmed
           for outcome, confirmed in drafts_are_confirmed(studies).items()}}


def _cell(result: Row, confirmed: dict[str, bool]) -> str:
    doubt = "" if confirmed[result["y"]] else ", unconfirmed"
    return (f"**{result['verdict']}**{doubt}<br>{with_interval(result, 'r')}<br>"
            f"partial {with_interval(result, 'partial_r')}")


def table(studies: dict[str, Study]) -> str:
    confirmed = drafts_are_confirmed(studies)
    rows = [["Test", "Members", "The angle of V", "`pattern_variety`"]]
    rows += [[f"L_e\\* along p_c, {title}", f"{studies[name].members}",
              *(_cell(studies[name].pooled(x), confirmed) for x in PREDICTORS)]
             for name, title in ALONG.items()]
    plain = studies[PLAIN]
    return markdown([*rows, ["T_d\\* across the members", f"{plain.members}",
                             *(_cell(plain.across(x), confirmed) for x in PREDICTORS)]])


if __name__ == "__main__":
    stored = read_studies(Path(sys.argv[1]))
    print(table(stored), end="\n\n")
    print("\n".join(f"{name}: {answer}" for name, answer in findings(stored).items()))
