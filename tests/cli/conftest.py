import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def programs(tmp_path):
    shutil.copytree(Path(__file__).parent / "programs", tmp_path, dirs_exist_ok=True)
