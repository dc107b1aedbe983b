"""AZUR's programs, on streams whose every bit is made here."""

import random
import re
from fractions import Fraction
from pathlib import Path

import pytest

SYNC = 0o01206337
RATE = 1920
LEAD = 2  # seconds of silence, while the cards are read
MISSING = "--"


def bits_of(words):
    return "".join(f"{word:024b}" for word in words)


def frame(group, values, numbers=None, sync=SYNC):
    """The experiments' bits are all ones, so that a program which forgets a mask goes wrong."""
    words = []
    for number, value in zip(numbers or range(8 * group, 8 * group + 8), values[8 * group:]):
        words += [0o77777700 | low for low in (0, 0, number >> 6, number & 63, value)]
    return bits_of([sync, *words[1:]])


def frames(values, groups=range(20)):
    return "".join(frame(group, values) for group in groups)


def silence(seconds):
    return "0" * int(seconds * RATE)


def flipped(bits, places):
    return "".join("10"[int(bit)] if place in places else bit for place, bit in enumerate(bits))


def tape(seed):
    return random.Random(seed).choices(range(64), k=160)


def shown(values, groups=range(20), doubtful=()):
    return [f"{value:02o}" + "?" * (number in doubtful) if number // 8 in groups else MISSING
            for number, value in enumerate(values)]


def spoiled(group):
    return range(8 * group, 8 * group + 8)


class Contact:
    def __init__(self, s305, bits, cards="", keys="0.5,2", settings=(), begin=1, status=0):
        """A sync word is added, since it is what ends the last frame."""
        bits = silence(LEAD) + "101" + bits + bits_of([SYNC])
        bits += "0" * (-len(bits) % 8)
        Path("stream").write_bytes(int(bits, 2).to_bytes(len(bits) // 8, "big"))
        Path("cards").write_text(f"PASS {begin} {max(begin, len(bits) // RATE) + 3}\n{cards}")
        Path("keys.csv").write_text(f"seconds,keys\n{keys}\n")
        Path("machine.toml").write_text((s305.root / "programs/azur/azur.toml").read_text()
                                        .split("offset =")[0].replace("azur.cards", "cards"))
        settings = ["11.path=stream", "12.path=display", *settings]
        done = s305("run", "azur", "-q", "--machine", "machine.toml", *(f"--set={key}" for key in settings),
                    status=status)
        assert status != 0 or done.message == ""
        self.lines = done.stdout.decode().splitlines()
        self.display = Path("display").read_text()
        self.pages = [page.splitlines() for page in self.display.split("AZUR QUICK-LOOK")[1:]]

    @property
    def tape_frames(self):
        return [re.findall(r"\S\S\??", " ".join(row[5:] for row in page if re.match(r" *\d+  ", row)))
                for page in self.pages]

    @property
    def totals(self):
        rows = self.lines[self.lines.index("END OF THE CONTACT") + 1:]
        return {row[7:]: int(row[:6]) for row in rows if int(row[:6]) != 0}

    def with_word(self, word):
        return [line for line in self.lines if word in line]


def test_a_clean_stream_that_begins_in_mid_frame_gives_every_word(s305):
    first, second, third = tape(1), tape(2), tape(3)
    contact = Contact(s305, frames(first, range(14, 20))[333:] + frames(second) + frames(third, range(5)))
    assert contact.tape_frames == [shown(first, range(15, 20)), shown(second), shown(third, range(5))]
    assert contact.totals == {"FRAMES": 30, "TAPE FRAMES": 3}


@pytest.mark.parametrize("numbers, good", [
    ([999, 999, 26, 999, 999, 29, 999, 999], {26, 29}),
    ([0, 1, 26, 27, 28, 999, 999, 999], {26, 27, 28}),  # three against two
    ([24, 25, 26, 3, 4, 999, 999, 999], {24, 25, 26}),
    ([999, 999, 26, 999, 999, 999, 999, 999], None),
    ([24, 25, 2, 3, 999, 999, 999, 999], None),  # two against two
    ([25, 26, 27, 28, 29, 30, 31, 24], None),  # each in another's subframe
    (list(range(160, 168)), None),
])
def test_a_frame_needs_two_good_word_numbers(s305, numbers, good):
    values = tape(4)
    contact = Contact(s305, frame(2, values) + frame(3, values, numbers) + frame(4, values))
    expected = shown(values, [2, 3, 4], set(spoiled(3)) - good) if good else shown(values, [2, 4])
    assert contact.tape_frames == [expected]
    assert contact.totals.get("WITHOUT TWO GOOD WORD NUMBERS", 0) == (good is None)


@pytest.mark.parametrize("jump, is_split", [(9.5, False), (10, True), (10.5, True)])
def test_a_jump_of_ten_seconds_begins_another_tape_frame(s305, jump, is_split):
    values = tape(5)
    contact = Contact(s305, frames(values, [0, 1]) + silence(jump - 0.5) + frames(values, [2, 3]))
    parts = [[0, 1], [2, 3]] if is_split else [[0, 1, 2, 3]]
    assert contact.tape_frames == [shown(values, part, spoiled(1)) for part in parts]


def test_midnight_is_no_jump(s305):
    values = tape(5)
    contact = Contact(s305, frames(values, range(10)), settings=["machine.start=1970-06-29T23:59:56"])
    assert contact.tape_frames == [shown(values, range(10))]
    assert contact.pages[0][0].endswith("00:00:02")


def test_a_lost_last_group_does_not_mix_two_tape_frames(s305):
    first, second = tape(6), tape(7)
    contact = Contact(s305, frames(first, [16, 17]) + silence(1.5) + frames(second, [1, 2]))
    assert contact.tape_frames == [shown(first, [16, 17], spoiled(17)), shown(second, [1, 2])]


@pytest.mark.parametrize("is_added", [True, False])
def test_a_bit_slip_spoils_its_frame_and_a_lost_bit_the_next_too(s305, is_added):
    values = tape(8)
    whole = frame(2, values)
    slipped = whole[:490] + "1" + whole[490:] if is_added else whole[:490] + whole[491:]
    contact = Contact(s305, frames(values, [0, 1]) + slipped + frames(values, [3, 4, 5]))
    received = [int(slipped[120 * k + 114:120 * k + 120].ljust(6, "0"), 2) for k in range(8)]
    groups = [0, 1, 2, 3, 4, 5] if is_added else [0, 1, 2, 4, 5]
    assert contact.tape_frames == [shown(values[:16] + received + values[24:], groups, spoiled(2))]
    assert contact.totals["TOO LONG"] == 1


def test_a_false_sync_word_does_not_break_the_lock(s305):
    values = tape(9)
    whole = frame(1, values)
    contact = Contact(s305, frame(0, values) + whole[:243] + bits_of([SYNC]) + whole[267:] + frame(2, values))
    assert contact.tape_frames == [shown(values, [0, 1, 2], spoiled(1))]
    assert contact.totals == {"FRAMES": 3, "TOO SHORT": 1, "TAPE FRAMES": 1}


def test_a_search_that_takes_a_false_sync_word_recovers(s305):
    values = tape(9)
    contact = Contact(s305, bits_of([SYNC]) + frame(0, values)[267:] + frames(values, [1, 2, 3]))
    assert contact.tape_frames == [shown(values, [2, 3])]
    assert contact.totals == {"FRAMES": 3, "TOO LONG": 1, "TOO SHORT": 1, "WITHOUT TWO GOOD WORD NUMBERS": 1,
                              "TAPE FRAMES": 1}


def test_the_sync_card_sets_the_word_and_its_tolerance(s305):
    values, sync = tape(10), 0o76571440
    errors = [0, 0o101, 0, 0o10101, 0, 0]
    bits = "".join(frame(group, values, sync=sync ^ error) for group, error in enumerate(errors))
    contact = Contact(s305, bits, "SYNC 76571440 2")
    assert contact.tape_frames == [shown(values, [0, 1, 2, 4], spoiled(2))]
    assert contact.totals["WITH WRONG BITS IN THE SYNC WORD"] == 1


def test_loss_and_gain_of_sync_are_reported_and_so_is_a_stream_that_ends(s305):
    values = tape(11)
    contact = Contact(s305, frames(values, range(5)) + silence(3) + frames(values, range(11, 16)))
    assert contact.with_word("SYNC ")[:4] == ["08:00:02  SYNC GAINED", "08:00:04  SYNC LOST",
                                              "08:00:07  SYNC GAINED", "08:00:10  SYNC LOST"]


def test_frames_are_suppressed_while_kord_has_both_buffers(s305):
    """A page takes over two seconds, so of four tape frames in two seconds only two find room."""
    tapes = [tape(seed) for seed in range(4)]
    contact = Contact(s305, "".join(frame(19, values) for values in tapes))
    assert contact.tape_frames == [shown(values, [19]) for values in tapes[:2]]
    assert contact.totals["SUPPRESSED WHILE NO BUFFER WAS FREE"] == 2


def test_values_are_calibrated_to_the_nearest_hundredth(s305):
    chance, values = random.Random(12), tape(12)
    lines = [(-999999, 999999), (999999, -999999)]
    lines += [(chance.randint(-99999, 99999), chance.randint(-99999, 99999)) for _ in range(12)]
    cards = "".join(f"WORD {11 * k} {a / 100} {b / 100} -100 200.5 SIXTEEN LETTERS{k:X}\n"
                    for k, (a, b) in enumerate(lines))
    contact = Contact(s305, silence(1) + frames(values), cards, keys="0.5,5")  # a long deck
    for k, (a, b) in enumerate(lines):
        value = round(a + Fraction((b - a) * values[11 * k], 63)) / 100
        mark = "  LOW" if value < -100 else "  HIGH" if value > 200.5 else ""
        row = f"{11 * k:3} SIXTEEN LETTERS{k:X}{value:9.2f}  -100.00   200.50{mark}"
        assert row in contact.pages[0] and row in contact.lines


def test_only_a_sure_value_that_crosses_a_limit_is_printed(s305):
    def tape_frame(count, numbers=None):
        return frame(18, [0] * 160) + frame(19, [count] * 160, numbers) + frames([0] * 160, range(8))

    bits = "".join(map(tape_frame, [20, 21, 22, 10, 9]))
    bits += tape_frame(63, [0, *range(153, 160)]) + tape_frame(9)
    contact = Contact(s305, bits, "WORD 152 0 63 10 20 HEAT", keys="0.5,1")
    assert [line.split() for line in contact.with_word("HEAT")] == [
        ["08:00:07", "WORD", "152", "HEAT", "21.00", "HIGH"],
        ["08:00:17", "WORD", "152", "HEAT", "10.00", "OK"],
        ["08:00:22", "WORD", "152", "HEAT", "9.00", "LOW"]]
    rows = [row.split()[2::3] for row in contact.display.splitlines() if "HEAT" in row]
    assert rows == [["20.00"], ["21.00", "HIGH"], ["22.00", "HIGH"], ["10.00"], ["9.00", "LOW"],
                    ["63.00", "?"], ["9.00", "LOW"], ["----"]]


TEST_FRAME = bits_of([SYNC] + [0o01010101 * n for n in range(1, 40)])


def test_the_link_test_counts_every_wrong_bit(s305):
    errors = [{0}, set(), {24, 25, 959}, set(random.Random(13).sample(range(24, 960), 300)), {100}]
    bits = "".join(flipped(TEST_FRAME, places) for places in errors)
    contact = Contact(s305, bits, "SYNC 01206337 1\nTEST 4", begin=10)
    assert [re.findall(r"\d+", line) for line in contact.with_word("TEST")] == [
        ["1", "1"], ["3", "4"], ["4", "304"]]
    assert "LINK: 4 OF 4 FRAMES, WRONG BITS: 304" in contact.lines


def test_the_contact_cuts_the_link_test_short_and_both_are_counted_down(s305):
    contact = Contact(s305, TEST_FRAME * 2, "TEST 1000", begin=5)
    assert "LINK: 2 OF 1000 FRAMES, WRONG BITS: 0" in contact.lines
    assert contact.display.splitlines() == [
        *(f"CONTACT BEGINS IN 00:00:0{left}" for left in (4, 3, 2, 1)),
        *(f"CONTACT ENDS IN   00:00:0{left}" for left in (3, 2, 1)), "CONTACT IS OVER"]


def test_frames_that_come_too_fast_end_the_run(s305):
    done = s305("run", "azur", "--set", "11.bit_rate=500000", status=2)
    assert b"THE FRAMES COME TOO FAST" in done.stdout


@pytest.mark.parametrize("cards, message", [
    ("", "THE PASS CARD IS MISSING"),
    ("\n* REMARK\nLIMIT 3", "CARD 3: IT MUST BEGIN WITH"),
    ("PASS 9 9", "CARD 1: PASS TAKES"),
    ("PASS 0 6001", "CARD 1: PASS TAKES"),
    ("PASS 1 9 X", "CARD 1: PASS TAKES"),
    ("SYNC 01206338 1", "CARD 1: SYNC TAKES"),
    ("SYNC 1206337 1", "CARD 1: SYNC TAKES"),
    ("SYNC 012063371", "CARD 1: SYNC TAKES"),
    ("SYNC 01206337 8", "CARD 1: SYNC TAKES"),
    ("TEST -1", "CARD 1: TEST TAKES"),
    ("WORD 160 0 1 0 1 A", "CARD 1: A WORD'S NUMBER"),
    ("WORD 9 0 1 0 A", "CARD 1: WORD TAKES 4 VALUES"),
    ("WORD 9 0 10000 0 1 A", "CARD 1: WORD TAKES 4 VALUES"),
    ("WORD 9 -1E30 1 0 1 A", "CARD 1: WORD TAKES 4 VALUES"),
    ("WORD 9 0 1 2 1 A", "CARD 1: THE LOW LIMIT"),
    ("WORD 9 0 1 0 1", "CARD 1: A NAME OF"),
    ("WORD 9 0 1 0 1 SEVENTEEN LETTERS", "CARD 1: A NAME OF"),
    ("WORD 9 0 1 0 1 A@B", "CARD 1: A NAME OF"),
    ("WORD 9 0 1 0 1 A\n" * 15, "CARD 15: THE PAGE HOLDS ONLY 14"),
])
def test_a_bad_deck_is_refused(s305, cards, message):
    Path("cards").write_text(cards)
    assert s305("run", "azur", "--cards", "cards", status=1).stdout.decode().startswith(message)
