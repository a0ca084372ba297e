"""Seeded damage to our own cassette images, and every command that reads one.

python -m tests.devices.cassette.mutations 0 10000    try those seeds, and report the slowest
"""

import contextlib
import io
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from unittest import mock

from hpbasic.cli.main import main
from hpbasic.devices.formats import tape_image
from tests.support import CONFORMANCE

SAMPLER = Path(__file__).parent / "sampler.tape"
IMAGES = [path.read_bytes() for path in (SAMPLER, *sorted(CONFORMANCE.glob("cassette/*.tape")))]


def mutation(seed):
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


def statuses(seed, folder):
    """The exit status of each command. Each one that fails must say why."""
    image, number = mutation(seed)
    path = folder / "mutant.tape"
    path.write_bytes(image)
    chosen = [path, "--file", number]
    found = []
    for command in (
        ["tape", path],
        ["tape", path, "--extract", folder / str(seed)],
        ["list", *chosen],
        ["check", *chosen],
        ["run", *chosen, "--timeout", 0.2],
        ["run", path, "--file", 0, "--timeout", 0.2],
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
                counts.update(statuses(seed, Path(name)))
            except Exception as error:
                counts["crash"] += 1
                print(seed, repr(error), flush=True)
            slowest = max(slowest, (time.process_time() - start, seed))
    print(f"exit statuses: {dict(counts)}; slowest: {slowest[0]:.2f} s for seed {slowest[1]}")
