"""An installed s305 needs neither the checkout nor the build folder."""

import os
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(os.environ.get("S305_SANITIZED") == "1", reason="that build is never shipped")


def check_installation(s305, prefix):
    s305.command = prefix.resolve() / "bin/s305"
    shipped = prefix.resolve() / "share/s305"
    assert str(shipped) in s305("examples").stdout.decode()
    assert b"0 failed" in s305("test", shipped).stdout
    s305("asm", "table")
    assert str(shipped / "lib") in Path("table.s305").read_text()
    assert (prefix / "share/doc/s305/docs/tutorial.md").exists()


def test_cmake_install_even_if_moved_afterwards(s305):
    subprocess.run(["cmake", "--install", s305.command.parent.parent, "--prefix", "first"], check=True)
    check_installation(s305, Path("first").rename("moved"))


def test_the_debian_package(s305):
    subprocess.run(["cpack", "--config", s305.command.parent.parent / "CPackConfig.cmake", "-B", Path.cwd()],
                   check=True)
    [package] = Path().glob("s305_*.deb")
    assert "libfmt" in subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True)
    subprocess.run(["dpkg-deb", "--extract", package, "root"], check=True)
    check_installation(s305, Path("root/usr"))
