"""The sections of the page.

Each has a `TITLE`, a `METHOD`, the options of a `QUICK` run, `configure(parser)`, `measure(options, record)`, and
`show(rows, plots)`, which gives its paragraphs.
"""

from benchmarks.sections import build, peers, relaxed, scaling, start, studies, whole

SECTIONS = {
    "build": build,
    "peers": peers,
    "scaling": scaling,
    "relaxed": relaxed,
    "whole": whole,
    "start": start,
    "studies": studies,
}
