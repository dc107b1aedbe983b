"""The plotter's steps become SVG at true size, and the file is a whole picture however the run ends."""

import resource
import signal
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

RIGHT, LEFT, UP, DOWN, LOWER, LIFT = 32, 16, 8, 4, 2, 1
SQUARE = [LOWER] + [RIGHT] * 200 + [UP] * 200 + [LEFT] * 200 + [DOWN] * 200 + [LIFT]


def source(steps, again=False):
    steps = steps + [0] * (-len(steps) % 4)
    words = [sum(step << 18 - 6 * place for place, step in enumerate(steps[at:at + 4]))
             for at in range(0, len(steps), 4)]
    return (f"GO MA PLAU = S, S+{len(words) - 1}\n MA EXWA = GO\n {'SPR GO' if again else 'MA ENDE'}\nS\n"
            + "".join(f" DZ {word}\n" for word in words))


def write(steps, again=False):
    Path("p.prosa").write_text(source(steps, again))
    return "p.prosa"


def strokes(name="p.svg"):
    root = ElementTree.parse(name).getroot()
    left, top, width, height = map(float, root.get("viewBox").split())
    assert (root.get("width"), root.get("height")) == (f"{width:g}mm", f"{height:g}mm")
    found = [[tuple(map(float, pair.split(","))) for pair in line.get("points").split()]
             for line in root.iterfind(".//{*}polyline")]
    assert all(left < x < left + width and top < y < top + height for stroke in found for x, y in stroke)
    return [[(x, -y) for x, y in stroke] for stroke in found]


def length(found):
    return sum(abs(complex(*a) - complex(*b)) for stroke in found for a, b in zip(stroke, stroke[1:]))


def test_a_square_has_its_true_size_and_takes_its_time(s305):
    s305("run", write(SQUARE), "--plot", "p.svg", "--report", "report.json")
    assert {(0, 0), (20, 0), (20, 20), (0, 20)} <= {corner for stroke in strokes() for corner in stroke}
    assert length(strokes()) == pytest.approx(80)
    assert s305.report()["time_ns"] / 1e9 == pytest.approx(804 / 300, abs=0.003)


def test_diagonals_dots_and_opposite_commands(s305):
    s305("run", write([LEFT | DOWN] * 5 + [LOWER, LIFT, RIGHT | LEFT | UP, LOWER | RIGHT | UP,
                                           LOWER | LIFT | UP]),
         "--plot", "p.svg")
    assert strokes() == [[(-0.5, -0.5), (-0.5, -0.5)], [(-0.5, -0.4), (-0.4, -0.3), (-0.4, -0.2)]]


def test_the_sgs_is_15_times_as_fast_and_leaves_out_what_is_off_its_screen(s305):
    done = s305("run", write([LOWER] + [LEFT] * 299), "--plot", "p.svg", "--report", "report.json",
                "--set", "9.type=plotter", "--set", "9.device=sgs", "--set", "org.timing=none")
    assert strokes() == [[(0, 0), (-20, 0)]]
    assert "99 steps lay off the screen" in done.message
    assert s305.report()["time_ns"] / 1e9 == pytest.approx(1 / 15, rel=0.01)


def test_without_a_plotter_or_a_file_the_user_is_told(s305):
    assert "--plot FILE" in s305("run", write(SQUARE), status=70).message
    assert "--plot FILE" in s305("run", "p.prosa", "--set", "9.type=plotter").message


def test_a_pipe_gets_the_same_picture(s305):
    s305("run", write(SQUARE), "--plot", "p.svg")
    assert s305("run", "p.prosa", "--plot", "-").stdout == Path("p.svg").read_bytes()


def test_a_resumed_run_goes_on_in_the_same_picture(s305):
    s305("run", write(SQUARE), "--plot", "whole.svg")
    s305("run", "p.prosa", "--plot", "p.svg", "--limit", "1.5s", "--save", "saved", status=124)
    assert 25 < length(strokes()) < 45
    s305("run", "--resume", "saved")
    assert Path("p.svg").read_bytes() == Path("whole.svg").read_bytes()
    Path("p.svg").write_text(Path("p.svg").read_text().replace("20,0", "21,0"))
    assert "has changed" in s305("run", "--resume", "saved", status=65).message


def test_a_plot_that_cannot_grow_stays_a_picture(s305):
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    s305("run", write(SQUARE, again=True), "--plot", "p.svg", status=74, preexec_fn=limit_files)
    assert length(strokes()) > 1000
    assert "--max-output" in s305("run", "p.prosa", "--plot=p.svg", "--max-output=9KiB", status=74).message
    assert length(strokes()) > 80


def test_a_killed_run_leaves_a_picture(s305):
    run = s305.start("run", write(SQUARE, again=True), "--plot", "p.svg", "--realtime")
    while not Path("p.svg").exists() or "polyline" not in Path("p.svg").read_text():
        assert run.poll() is None
        time.sleep(0.05)
    run.kill()
    run.wait()
    assert length(strokes()) >= 29


def test_a_plot_that_found_no_room_is_finished_in_its_place(s305):
    s305("run", write(SQUARE), "--plot", "whole.svg")
    failed = s305("run", "p.prosa", "--plot", "p.svg", "--save", "-", status=74,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (340, 340)))
    assert strokes() == []
    Path("saved").write_bytes(failed.stdout)
    s305("run", "--resume", "saved")
    assert Path("p.svg").read_bytes() == Path("whole.svg").read_bytes()


def test_what_a_kill_left_behind_a_plot_goes_when_it_is_resumed(s305):
    s305("run", write(SQUARE), "--plot", "whole.svg")
    s305("run", "p.prosa", "--plot", "p.svg", "--limit", "1.5s", "--save", "saved", status=124)
    before = Path("p.svg").read_text()
    Path("p.svg").write_text(before + '<?x points="0,0 1' + " " * 999 + "<?x ?>")
    s305("run", "--resume", "saved")
    assert Path("p.svg").read_bytes() == Path("whole.svg").read_bytes()
    Path("p.svg").write_text(before.replace("</g>\n</svg>", '<polyline points="0,0 1'))
    assert "has changed" in s305("run", "--resume", "saved", status=65).message


def test_the_plots_of_two_jobs_lie_side_by_side(s305):
    card = next(line for line in (s305.root / "programs/centre/morning.deck").read_text().splitlines()
                if line.startswith("§JOB"))
    Path("two.deck").write_text(f"{card}\n{source(SQUARE)}" * 2)
    s305("batch", "two.deck", "--plot", "p.svg")
    assert sorted({x for stroke in strokes() for x, y in stroke if y == 0}) == [0, 20, 70, 90]
