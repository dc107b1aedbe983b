"""The manual's programs run, its links lead somewhere, and it leaves out no option."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(language):
    return [pytest.param(text, id=f"{page.name}-{number}") for page in PAGES
            for number, text in enumerate(re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S), 1)]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("source", blocks("prosa"))
def test_a_program_meets_its_expectations(s305, source):
    Path("shown.prosa").write_text(source)
    assert b"1 passed" in s305("test", "shown.prosa").stdout


@pytest.mark.parametrize("text", blocks("toml"))
def test_a_machine_file_is_accepted(s305, text):
    Path("shown.toml").write_text(text)
    for name in re.findall(r'"(\w+\.txt)"', text):
        Path(name).touch()
    s305("run", "hello", "--machine", "shown.toml")


@each_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    for page in PAGES[1:]:
        assert f"(docs/{page.name})" in PAGES[0].read_text()


@pytest.mark.parametrize("command", ["run", "asm", "disasm", "test", "examples"])
def test_every_option_is_described(s305, command):
    described = (ROOT / "docs/commands.md").read_text()
    assert f"s305 {command}" in described
    for option in re.findall(r"(?<![\w-])--?[A-Za-z][a-z-]*", s305(command, "--help").stdout.decode()):
        assert re.search(f"`{option}[ `]", described), option
