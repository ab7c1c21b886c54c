"""The manual's pages, and the examples in them."""

import re
import subprocess

from harness import PROGRAM, ROOT, SMALL_RING

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "studies/README.md",
         ROOT / "sweeps/README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def unstated(name, *phrases):
    """The phrases that docs/NAME lacks, wherever its lines break."""
    text = " ".join((ROOT / "docs" / name).read_text().split())
    return [phrase for phrase in phrases if phrase not in text]


def table(name, heading):
    """The cells of docs/NAME below the line that starts with `heading`."""
    lines = (ROOT / "docs" / name).read_text().split(f"\n{heading}")[1].split("\n\n")[0]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines.splitlines()[2:]]


def table_row(*cells):
    return f"| {' | '.join(cells)} |"


def anchors(page):
    """As GitHub makes them from the headings."""
    found = []
    for heading in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE):
        found.append(re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-"))
    return {f"{name}-{found[:i].count(name)}" if name in found[:i] else name
            for i, name in enumerate(found)}


def start_tutorial(folder):
    """Lays a folder out as a checkout with the tutorial's sweep, made small to be quick."""
    (folder / "build").mkdir()
    (folder / "build/blinksweep").symlink_to(PROGRAM)
    (folder / "slurm").symlink_to(ROOT / "slurm")
    ring = "".join(f"  {name}: {value}\n" for name, value in SMALL_RING.items())
    (sweep,) = blocks(TUTORIAL, "yaml")
    # That preset responds within a few trials.
    sweep = re.sub(r"preset: \w+", "preset: calibrated", sweep)
    sweep = re.sub(r"draft.trials: \d+.*", "draft.trials: 2\n  trials: 4", sweep)
    (folder / "delay.yaml").write_text(sweep.replace("parameters:\n", "parameters:\n" + ring))


def shell(commands, folder, environment):
    result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", commands], cwd=folder, text=True,
                            env=environment, stdin=subprocess.DEVNULL, capture_output=True)
    assert result.returncode == 0, (commands, result.stderr)
    return result.stdout
