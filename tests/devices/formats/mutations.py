"""Seeded damage to our own images of each format, and every command that reads one.

python -m tests.devices.formats.mutations 0 10000    try those seeds, and report the slowest
"""

import contextlib
import io
import random
import sys
import tempfile
import time
from collections import Counter
from functools import cache
from pathlib import Path
from unittest import mock

import hpbasic
from hpbasic.cli.main import main
from hpbasic.devices.formats import disc_image, tape_image
from hpbasic.devices.media import Image
from tests.support import CONFORMANCE

SAMPLER = Path(__file__).parent.parent / "cassette" / "sampler.tape"
IMAGES = [path.read_bytes() for path in (SAMPLER, *sorted(CONFORMANCE.glob("cassette/*.tape")))]


def tape_mutation(seed):
    """An image, and the number of the file that was hit."""
    chance = random.Random(seed)
    image = bytearray(chance.choice(IMAGES))
    file = chance.choice([file for file in tape_image.read_files(image, "") if file.body])
    if seed % 2:
        # With true checksums, so that the damage reaches the decoder and the interpreter.
        words = [*file.header, *file.body]
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(len(words))
            flipped = words[place] ^ 1 << chance.randrange(16)
            words[place] = chance.choice([flipped, flipped, chance.getrandbits(16), 0, 0xFFFF])
        size = len(file.header)
        cells = tape_image.recorded(tape_image.Header(*words[:size]), words[size:])
        image[file.start : file.start + len(cells)] = cells
    else:
        start = file.start + chance.randrange((len(file.body) + 14) * tape_image.WORD)
        removed = chance.choice([0, 1, 1, 2, 40, len(image)])
        junk = chance.randbytes(chance.choice([1, 1, 2, 40]))
        image[start : start + removed] = chance.choice([b"", junk, junk, tape_image.MARK])
    return bytes(image), file.header.number


def text_mutation(seed):
    """A .t98, raw or not, or a .f98, with damage to its tape or to its text."""
    chance = random.Random(seed)
    cells, number = tape_mutation(seed)
    if seed % 3 == 0:
        file = chance.choice(tape_image.read_files(IMAGES[0], ""))
        data = IMAGES[0][file.start + 3 : file.start + tape_image.recorded_size(len(file.body)) : 2]
        words = (low | high << 8 for low, high in zip(data[::2], data[1::2], strict=True))
        text, number = bytearray("".join(f"{word:X}~" for word in words).encode()), file.header[0]
    else:
        pairs = (cells[start : start + 2] for start in range(0, len(cells) - 1, 2))
        mark = chance.choice([b"83C~", b"3C~"])
        text = bytearray().join(mark if it == tape_image.MARK else b"%X~" % it[1] for it in pairs)
    for _ in range(chance.randrange(3)):
        start = chance.randrange(len(text) + 1)
        junk = chance.choice([b"", b"~", b"!", b"F", b"83C~", b"FFFFF~", chance.randbytes(2)])
        text[start : start + chance.choice([0, 1, 1, 9, len(text)])] = junk
    return bytes(text), number


DISC_SCRIPT = """OPEN "DATA",2
FILES DATA
PRINT #1;1.5,"TEXT",-2,END
10 DIM A$[9]
20 FILES DATA
30 READ #1;X,A$,Y
40 OPEN "NEW",1
50 KILL "KEYS"
60 DCOPY "DATA" TO "NEW"
70 DREN "NEW" TO "OLD"
80 PRINT #1;X,A$,TYP1
90 SAVE "COPY"
100 CHAIN "PROG",200,300
110 DAVTP
SAVE "PROG"
FETCH {f1}
*GET "PROG"*
SAVE KEY "KEYS\""""


@cache
def sample_disc():
    images = []
    assert not hpbasic.Calculator(disc=Image("", b"", images.append)).enter(DISC_SCRIPT).error
    return images[-1]


def disc_mutation(seed):
    """Damage to the directory, the table of free space or a file, or to the image's length."""
    chance, image = random.Random(seed), bytearray(sample_disc())
    if seed % 10 == 0:
        return bytes(
            (image + bytes(99))[: chance.choice([13000, 60000, len(image) - 1, -1])]
        ), "PROG"
    for _ in range(chance.randint(1, 3)):
        record, span = chance.choice([(0, 64), (0, 64), (24, 8), (96, 24), (98, 180), (99, 20)])
        place = record * disc_image.RECORD_BYTES + chance.randrange(span)
        image[place] = chance.choice([image[place] ^ 1 << chance.randrange(8), 0, 0xFF])
    return bytes(image), chance.choice(["PROG", "PROG", "KEYS"])


MUTATIONS = {"tape": tape_mutation, "text": text_mutation, "disc": disc_mutation}


def statuses(seed, folder, kind="tape"):
    """The exit status of each command. Each one that fails must say why."""
    image, number = MUTATIONS[kind](seed)
    path = folder / "mutant.tape"
    path.write_bytes(image)
    chosen = [path, "--file", number]
    found = []
    for command in (
        ["tape", path],
        ["tape", path, "--extract", folder / f"{kind}{seed}"],
        ["list", *chosen],
        ["check", *chosen],
        ["run", *chosen, "--timeout", 0.2],
        ["run", path, "--file", "PROG" if kind == "disc" else 0, "--timeout", 0.2],
    ):
        said = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
        with (
            mock.patch("sys.stdin", None),
            contextlib.redirect_stdout(said),
            contextlib.redirect_stderr(said),
        ):
            found.append(main([str(argument) for argument in command]))
        assert found[-1] in (0, 1, 2), (seed, command)
        assert said.buffer.getvalue() or not found[-1], (seed, command)
    assert path.read_bytes() == image
    return found


if __name__ == "__main__":
    counts, slowest = Counter(), (0, 0)
    for seed in range(*map(int, sys.argv[1:])):
        with tempfile.TemporaryDirectory() as name:
            start = time.process_time()
            try:
                for kind in MUTATIONS:
                    counts.update(statuses(seed, Path(name), kind))
            except Exception as error:
                counts["crash"] += 1
                print(seed, repr(error), flush=True)
            slowest = max(slowest, (time.process_time() - start, seed))
    print(f"exit statuses: {dict(counts)}; slowest: {slowest[0]:.2f} s for seed {slowest[1]}")
