import shutil
from pathlib import Path

import pytest

from caps import Capped


@pytest.fixture
def capped(s305, tmp_path):
    """Runs it under the caps, in a folder with the small programs of the suite `cli`."""
    shutil.copytree(Path(__file__).parent.parent / "cli/programs", tmp_path, dirs_exist_ok=True)
    yield Capped(s305)
    shutil.rmtree(tmp_path)  # pytest would keep gigabytes
