"""The manual's page, from the stored measurements alone."""

from __future__ import annotations

from pathlib import Path

from benchmarks import layout, store
from benchmarks.sections import SECTIONS

INTRODUCTION = """\
# Benchmarks

Every figure here is stored in `benchmarks/results.jsonl`, from which `python -m benchmarks page` writes this page. Each
measurement has a process of its own. Times are wall times, memory is the peak resident set, and a ratio compares
measurements of one run. They need Linux, and a machine that does nothing else.

```sh
make bench-quick    # every section at small sizes; writes bench-quick/benchmarks.md
make bench          # everything, in hours; rewrites this page
.venv/bin/python -m benchmarks peers --help    # one section, and how to choose its sizes
```

Both targets first install each peer into its own environment under `.peers/`. Calliope needs Python 3.12 or later,
which `CALLIOPE_PYTHON` names. A new measurement replaces the earlier one of its row. The generated cases are
[made up](solver.md#made-up-cases); unless stated, they have 157 cells, 207 technologies, 1,242 modes, five decades and
four seasons."""


def write(data: Path, page: Path) -> None:
    rows, parts, settings = store.latest(data), [INTRODUCTION], []
    for name, section in SECTIONS.items():
        own = [row for row in rows if row["section"] == name]
        missing = [f"No measurement is stored. Take it with `python -m benchmarks {name}`."]
        parts += [f"## {section.TITLE}", section.METHOD, *(section.show(own, layout.Plots(page)) if own else missing)]
        for machine in dict.fromkeys(row["machine"] for row in own):
            taken = {f"{row['run'][:10]} at `{row['commit']}`" for row in own if row["machine"] == machine}
            settings.append([f"`{name}`", machine, ", ".join(sorted(taken))])
    if settings:
        parts += ["## Machine", layout.table(["Section", "Machine", "Measured"], settings)]
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text("\n\n".join(filter(None, parts)) + "\n")
