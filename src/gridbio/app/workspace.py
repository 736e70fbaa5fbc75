"""The folder that holds the app's cases and runs, so that they outlast the page and the app."""

from __future__ import annotations

import io
import itertools
import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath

import gridbio
from gridbio import CaseError
from gridbio.app.draft import SETTINGS, TABLE_SUFFIXES, Draft
from gridbio.app.records import write_record
from gridbio.app.runs import Run
from gridbio.app.worker import OUTCOME, REQUEST, outcome_of
from gridbio.editing import Problem

MOST_UPLOAD_BYTES = 500_000_000
NAME_LENGTH = 60
WHAT_TO_UPLOAD = "Upload one workbook, NetCDF file or zipped folder, or case.toml together with its CSV tables."


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.expanduser().resolve()
        self._cases, self._run_folders = self.folder / "cases", self.folder / "runs"
        for each in (self._cases, self._run_folders):
            each.mkdir(parents=True, exist_ok=True)
        self._drafts: dict[str, Draft] = {}
        self._runs: dict[int, Run] = {}

    def drafts(self) -> dict[str, Draft]:
        folders = sorted(file.parent for file in self._cases.glob(f"*/{SETTINGS}"))
        return {each.name: self._drafts.setdefault(each.name, Draft(each)) for each in folders}

    def runs(self) -> dict[int, Run]:
        """Latest first."""
        folders = (file.parent for file in self._run_folders.glob(f"*/{REQUEST}") if file.parent.name.isdecimal())
        runs = {int(each.name): self._runs.setdefault(int(each.name), Run(each)) for each in folders}
        return dict(sorted(runs.items(), reverse=True))

    def copy_case(self, case: str | os.PathLike[str]) -> Draft:
        """A copy to edit of a path or a bundled case. The original is never changed."""
        return self._add_draft(Path(case).resolve().stem, lambda folder: gridbio.write_case(case, folder))

    def upload_case(self, files: Mapping[str, bytes]) -> Draft:
        """A folder's files are taken as they are, so that their faults can be mended in the app."""
        name, content = next(iter(files.items()))
        if len(files) > 1 or name == SETTINGS:
            return self._add_draft("uploaded", lambda folder: _write_files(files, folder))
        if name.lower().endswith(".zip"):
            return self._add_draft(Path(name).stem, lambda folder: _write_files(_unzipped(name, content), folder))
        with self._uploaded(name, content) as path:
            return self.copy_case(path)

    def upload_result(self, name: str, content: bytes) -> Run:
        with self._uploaded(name, content) as path:
            outcome = outcome_of(gridbio.read_result(path))
            run = self._new_run()
            shutil.move(path, run.result)
        write_record(run.folder / OUTCOME, outcome)
        write_record(run.folder / REQUEST, {"case": name})
        return run

    def start(self, draft: Draft) -> Run:
        if problems := draft.check()[1]:
            raise CaseError(problems)
        run = self._new_run()
        run.start(draft)
        return run

    def stop_runs(self) -> None:
        """End every run with its best plan."""
        for step in (Run.stop, Run.wait):
            for run in self._runs.values():
                step(run)

    def _new_run(self) -> Run:
        taken = [int(each.name) for each in self._run_folders.iterdir() if each.name.isdecimal()]
        number = max(taken, default=0) + 1
        (folder := self._run_folders / str(number)).mkdir()
        self._runs[number] = Run(folder)
        return self._runs[number]

    def _add_draft(self, stem: str, fill: Callable[[Path], None]) -> Draft:
        """Under the first name that is free, unless an earlier copy is still the same."""
        stem = _plain_name(stem)
        names = (f"{stem}-{number}" if number > 1 else stem for number in itertools.count(1))
        with tempfile.TemporaryDirectory(dir=self.folder, prefix=".") as scratch:
            fill(new := Path(scratch, stem))
            drafts, files = self.drafts(), Draft(new).files()
            name = next(
                each
                for each in names
                if not (self._cases / each).exists() or (each in drafts and drafts[each].files() == files)
            )
            if name not in drafts:
                new.rename(self._cases / name)
        return self.drafts()[name]

    @contextmanager
    def _uploaded(self, name: str, content: bytes) -> Iterator[Path]:
        """An upload as a file, whose problems name it as the user knows it."""
        with tempfile.TemporaryDirectory(dir=self.folder, prefix=".") as scratch:
            path = Path(scratch, f"{_plain_name(Path(name).stem)}.{_plain_name(Path(name).suffix)}")
            path.write_bytes(content)
            try:
                yield path
            except CaseError as error:
                renamed = (each.file and each.file.replace(str(path), name) for each in error.problems)
                raise CaseError(
                    replace(each, file=file) for each, file in zip(error.problems, renamed, strict=True)
                ) from None


def _plain_name(text: str) -> str:
    """A name that is safe in a path, an address and a command."""
    return re.sub(r"[^A-Za-z0-9_]+", "-", text)[:NAME_LENGTH].strip("-") or "case"


def _write_files(files: Mapping[str, bytes], folder: Path) -> None:
    if SETTINGS not in files:
        raise CaseError(Problem(f"{SETTINGS} is not among the files.", WHAT_TO_UPLOAD))
    folder.mkdir()
    for name, content in files.items():
        if name == SETTINGS or (name.lower().endswith(TABLE_SUFFIXES) and name == Path(name).name):
            (folder / name).write_bytes(content)


def _unzipped(name: str, content: bytes) -> dict[str, bytes]:
    """The files beside the archive's one `case.toml`, at whatever depth that is."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            paths = {PurePosixPath(each.filename): each for each in archive.infolist() if not each.is_dir()}
            homes = [path.parent for path in paths if path.name == SETTINGS]
            if len(homes) != 1:
                message = f"It holds {len(homes)} files named {SETTINGS}."
                raise CaseError(Problem(message, "Zip the folder of one case.", name))
            beside = {path.name: each for path, each in paths.items() if path.parent == homes[0]}
            if sum(each.file_size for each in beside.values()) > MOST_UPLOAD_BYTES:
                raise CaseError(Problem("It is too large to upload.", "Open it with: gridbio app FOLDER", name))
            return {file: archive.read(each) for file, each in beside.items()}
    except (zipfile.BadZipFile, RuntimeError):
        raise CaseError(Problem("This is not a zip file that can be read.", WHAT_TO_UPLOAD, name)) from None
