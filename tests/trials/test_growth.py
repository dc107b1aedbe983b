"""Ten times the input may cost ten times the CPU time and memory, and a medium no more memory at all."""

import random
from pathlib import Path

import pytest

from caps import MIB, write

END = " MA ENDE\n"
COUNT = "run take.prosa --set 9.type=p3-increment --set 9.running=true --set 9.base=1000 --set 9.1.path=data "
FILE = COUNT + "--set 9.1.source=file "
SPECTRUM = COUNT + "--set 9.1.source=spectrum --set 9.1.period=10us --set 9.1.fit=4096 "
STREAMS, WHOLES = {}, {}


def lines(count, form):
    return "".join(form.format(n=n, next=n + 1, small=n % 1000) + "\n" for n in range(count))


def kind(table, size, status=0):
    """The function writes an input of a size, and returns the command that reads it."""
    def add(make):
        table[make.__name__] = (make, size, status)
    return add


@kind(STREAMS, 5000)
def cards(count, s305):
    return "run list.prosa --cards " + write("data", lines(count, "CARD {n}"))


@kind(STREAMS, 5000)
def spoilt_cards(count, s305):
    return "run list.prosa --cards " + write("data", lines(count, "~{n:100}"))


@kind(STREAMS, 5000)
def typing(count, s305):
    return "run echo.prosa --set 1.keyboard=" + write("data", lines(count, "LINE {n}"))


@kind(STREAMS, 50_000)
def tape(count, s305):
    return "run copy.prosa --punch out --tape " + write("data", random.Random(1).randbytes(count))


@kind(STREAMS, 100_000, status=75)
def values(count, s305):
    write("data", lines(count, "{small}.5"))
    return FILE + "--set 9.1.period=10us"


@kind(STREAMS, 50_000, status=75)
def timed_values(count, s305):
    write("data", "t [ms];note;v\n" + lines(count, '{n},5;"a; b";{small}'))
    return FILE + "--set 9.1.time=t --set 9.1.column=v"


@kind(STREAMS, 40_000)
def recording(count, s305):
    s305("run", "list.prosa", "--record=record", "--cards", write("data", lines(count, "CARD {n}")))
    return "run --replay record"


@kind(STREAMS, 5000)
def resumed_media(count, s305):
    write("data", lines(count, "CARD {n}"))
    s305("run", "list.prosa", "--cards=data", "--printer=out", "--save=state")
    return "run --resume state"


@kind(STREAMS, 300)
def watched_run(count, s305):
    write("data", lines(count, "CARD {n}"))
    return "run list.prosa --cards data --trace trace --vcd vcd --profile profile"


@kind(WHOLES, 1400)
def instructions(count, s305):
    return "asm --listing out " + write("a.prosa", lines(count // 2, "L{n} TEP ={n}"))


@kind(WHOLES, 20_000)
def names_defined_later(count, s305):
    return "asm --listing out " + write("a.prosa", END + lines(count, "N{n} = N{next}+1") + f"N{count} = 0\n")


@kind(WHOLES, 5000)
def macros(count, s305):
    return "asm " + write("a.prosa", END + lines(count, ".macro M{n} a\nN{n} = \\a\n.endm\n M{n} 1"))


@kind(WHOLES, 1000)
def arguments(count, s305):
    names = ", ".join(f"a{n}" for n in range(count))
    body = lines(count, "N{n} = \\a{n}")
    return "asm " + write("a.prosa", f"{END}.macro M {names}\n{body}.endm\n M {', '.join('1' * count)}\n")


@kind(WHOLES, 500)
def includes(count, s305):
    for number in range(count):
        write(f"{number}.inc", f"N{number} = 1\n")
    return "asm " + write("a.prosa", END + lines(count, '.include "{n}.inc"'))


@kind(WHOLES, 5000, status=65)
def misspelt_names(count, s305):
    return "asm " + write("a.prosa", lines(count, "NAME{n} = NAMF{n}"))


@kind(WHOLES, 5000, status=65)
def errors_in_one_line(count, s305):
    return "asm " + write("a.prosa", " DZ 0" + "".join(f"+N{n}" for n in range(count)))


@kind(WHOLES, 20_000)
def rosa(count, s305):
    return "asm " + write("a.rosa", "NOP 0\n" + lines(count, " A COMMENT") + "STP 0\n;\n")


@kind(WHOLES, 20_000)
def object_file(count, s305):
    s305("asm", write("a.prosa", END + lines(count, "N{n} = {n}")))
    return "run a.s305 --report out --save state"


@kind(WHOLES, 1400)
def disassembly(count, s305):
    s305("asm", write("a.prosa", lines(count, "L{n} SPR L{n}")))
    return "disasm a.s305"


@kind(WHOLES, 6000)
def machine_file(count, s305):
    station = f"[[element.station]]\naddress = {{next}}\nsize = 65536\ncoils = [{'1, ' * count}]"
    write("m.toml", "[[element]]\ntype = 'line'\nchannel = 9\nprotocol = 'modbus'\n" + lines(10, station))
    return "run hello --machine m.toml"


@kind(WHOLES, 90)
def list_of_decks(count, s305):
    return "run list.prosa" + "".join(" --cards " + write(f"{n}.deck", "A CARD\n") for n in range(count))


@kind(WHOLES, 50_000, status=75)
def spectrum(count, s305):
    write("data", "channel,counts\n" + lines(count, "{n},2"))
    return SPECTRUM


@kind(WHOLES, 2000, status=75)
def wide_table(count, s305):
    write("data", ",".join(f"c{n}" for n in range(count)) + "\n" + lines(20, "1," * count))
    return FILE + "--set 9.1.period=10us --set 9.1.column=c7"


@kind(WHOLES, 20_000, status=75)
def long_cell(count, s305):
    write("data", "v,note\n" + '1,"' + 'a ""b"" ' * (count // 4) + '"\n')
    return FILE + "--set 9.1.period=10us --set 9.1.column=v"


@kind(WHOLES, 100)
def jobs(count, s305):
    return "batch " + write("deck", lines(count, "§JOB /K// J{small} U 1\n MA ENDE"))


def pack_with(size, s305):
    Path("pack").unlink(missing_ok=True)
    s305("disk", "create", "pack")
    s305("disk", "import", "pack", write("A", random.Random(1).randbytes(size)))


@kind(WHOLES, 50)
def jobs_and_their_disk(count, s305):
    pack_with(12_000 * count, s305)
    return "batch --disk pack " + write("deck", lines(count, "§JOB /K// J U 1\n MA ENDE"))


@kind(WHOLES, 600_000)
def disk_import(count, s305):
    pack_with(count, s305)
    return "disk import pack A --replace"


@kind(WHOLES, 600_000)
def disk_in_a_snapshot(count, s305):
    pack_with(count, s305)
    s305("run", "hello", "--disk=pack", "--save=state")
    return "run --resume state --save state"


@kind(WHOLES, 300)
def debugger_script(count, s305):
    write("a.prosa", "L EHA N\n SPR L\nN DZ 0\n")
    return "debug a.prosa --script " + write("script", lines(count, "step\nset N = {n}\nprint N"))


@kind(WHOLES, 1000)
def expectations(count, s305):
    checks = lines(count, '; send "{n}"\n; expect line "{n}"')
    write("a.prosa", Path("echo.prosa").read_text() + "; args --limit 99h\n" + checks)
    return "test a.prosa"


@pytest.mark.parametrize("name", [*STREAMS, *WHOLES])
def test_ten_times_the_input(s305, capped, name):
    """A cost that grows with the square would be 100 times as high. The factor of 2 is for the caches."""
    make, size, status = {**STREAMS, **WHOLES}[name]
    small, large = (capped(make(count, s305), status=status) for count in (size, 10 * size))
    print(f"{name}: {large.seconds / small.seconds:.1f} times the time, "
          f"{large.memory / small.memory:.1f} times the memory")
    assert large.seconds < 20 * small.seconds
    assert large.memory < (small.memory + 2 * MIB if name in STREAMS else 12 * small.memory)
