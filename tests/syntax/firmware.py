"""What the reference machine makes of lines, and what we make of them, in the same terms.

    python -m tests.syntax.firmware SEED COUNT

compares that many random lines of each sort and prints those that differ. With no arguments, it
asks the firmware anew about the lines in `recorded/`. Add a line there to get its answer.
"""

import os
import re
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from hpbasic.errors import BasicError
from hpbasic.syntax.listing import listed_line
from hpbasic.syntax.parsing.parser import parse_entry, parse_line
from hpbasic.syntax.tape.encode import encode_line
from tests.syntax.random_lines import statements

ACCEPTED = "accepted"
RECORDED = Path(__file__).with_name("recorded")
CALLERS_ERRORS = ("ERROR 2", "ERROR 39")  # an array is too large
# Slips of the firmware that we do not copy. It stores garbage, or gives an error by chance.
SLIPS = (
    r"^CMD(.*,)?[A-Z]\""  # a letter before a quote
    r"|^(REDIM|MAT).*DET"  # DET in a new shape
    r"|^MAT.=(ZER|CON|IDN).[(\[]"  # one character before a new shape
    r"|^GO(TO|SUB)\d.*OF(.*,)?(,|0+(,|$)|\d{5})"  # a bad line number after a literal selector
    r"|\$[(\[](TAB|SPA|LIN|WBYTE)"  # a control as a string's subscript
    r"|^(FIXED|FLOAT):"  # a colon for a digit
)
# After an exponent, a bad line number is passed over. We give error 4.
LOST_LINE = r"[\d.]E[-+]?\d"
ENTRY_ERRORS = {*range(3, 33), 55, 70, 71}
BATCH = 2000  # entries that one run's budget of instructions is enough for
FILE_MARK = 0x13C


def type_in(script, *options):
    command = [os.environ["HP9830"], *options]
    return subprocess.run(command, input=script, capture_output=True, encoding="latin-1").stdout


def _transcripts(entries):
    if len(entries) > BATCH:
        return _transcripts(entries[:BATCH]) + _transcripts(entries[BATCH:])
    text = type_in("".join(f"{entry}\nSCRATCHA\n" for entry in entries))
    transcripts = text.split("K|SCRATCHA\n")[:-1]
    assert len(transcripts) == len(entries), f"the reference stopped at {entries[len(transcripts)]}"
    return transcripts


def firmware_stores(texts):
    """For each statement, its error or its listing."""
    # On a machine just cleared, POS is refused in most statements until another line is stored.
    transcripts = _transcripts([f"10 X=1\n10\n10 {text}\nLIST" for text in texts])
    found = [re.search(r"^D\|(ERROR \d+)|^P\|10 (.*)", one, re.MULTILINE) for one in transcripts]
    return [(match[1] or match[2]).rstrip() if match else "" for match in found]


def we_store(text):
    try:
        return listed_line(parse_line(f"10 {text}"))[3:].rstrip()
    except BasicError as error:
        return f"ERROR {error.number}"


def firmware_executes(texts):
    """For each entry, the error that refuses it. Errors in carrying it out do not count."""
    transcripts = _transcripts([f">{text}" for text in texts])
    found = [re.search(r"^D\|ERROR (\d+)", one, re.MULTILINE) for one in transcripts]
    return [
        f"ERROR {match[1]}" if match and int(match[1]) in ENTRY_ERRORS else ACCEPTED
        for match in found
    ]


def we_execute(text):
    try:
        parse_entry(text)
    except BasicError as error:
        return f"ERROR {error.number}"
    return ACCEPTED


def tape_files(image):
    """The type and the body of each file."""
    cells = struct.unpack(f">{len(image) // 2}H", image)
    for mark in (place for place, cell in enumerate(cells) if cell == FILE_MARK):
        data = bytes(cell & 255 for cell in cells[mark + 1 : mark + 40000])
        _, length, kind = struct.unpack_from("<3H", data)
        yield kind, list(struct.unpack_from(f"<{length}H", data, 26))


def stored_lines(body):
    while body:
        length = body[1] & 255
        yield body[:length]
        body = body[length:]


def firmware_words(texts):
    """The stored words of each statement, without its line number."""
    script = "".join(f"{number} {text}\n" for number, text in enumerate(texts, 1))
    with tempfile.TemporaryDirectory() as folder:
        tape = Path(folder, "lines.tape")
        tape.touch()
        type_in(f"REWIND\nMARK 1,9000\n{script}STORE 0\n", "--tape", tape, "--save-tape", tape)
        _, body = next(tape_files(tape.read_bytes()))
    words = {line[0]: line[1:] for line in stored_lines(body)}
    return [words.get(number) for number in range(1, len(texts) + 1)]


def our_words(text):
    return encode_line(parse_line(f"10 {text}"))[1:]


def differences(texts, theirs, ours):
    return [
        (text, expected, found)
        for text, expected, found in zip(texts, theirs, map(ours, texts), strict=True)
        if expected != found and expected not in CALLERS_ERRORS and not _is_slip(text, found)
    ]


def _is_slip(text, found):
    squeezed = text.replace(" ", "")
    return re.search(SLIPS, squeezed) or (found == "ERROR 4" and re.search(LOST_LINE, squeezed))


def stored_differences(seed, count):
    texts = statements(seed, count)
    return differences(texts, firmware_stores(texts), we_store)


def executed_differences(seed, count):
    """Statements that would run are left out: many wait for a device."""
    refused = [text for text in statements(seed, count // 2) if we_execute(text) != ACCEPTED]
    texts = [*statements(seed, count - len(refused), "calculation"), *refused]
    # Left out too: what can end in error 4 as it runs, POS (see above), the command STOP, and
    # lists that start with a control, which the firmware takes or refuses with no clear rule.
    texts = [
        text
        for text in texts
        if not re.search(
            r"OCT|FLAG|ROT|INOR|BIAND|RBYTE|POS|^(STOP|TAB|SPA|LIN|WBYTE)|(SPA|LIN|WBYTE).*(\d{5}|E)",
            text.replace(" ", ""),
        )
    ]
    return differences(texts, firmware_executes(texts), we_execute)


def tape_differences(seed, count):
    texts = [
        text for text in statements(seed, count) if not we_store(text).startswith(("ERROR", "COM"))
    ]
    texts = [text for text in texts if len(text) < 76]
    theirs = [
        words
        for start in range(0, len(texts), 200)
        for words in firmware_words(texts[start : start + 200])
    ]
    return [result for result in differences(texts, theirs, our_words) if result[1]]


def recorded(name):
    """The rows of a recording: a line as typed, and what the firmware made of it."""
    rows = (RECORDED / f"{name}.tsv").read_text().splitlines()
    return [row.partition("\t")[::2] for row in rows]


def in_hex(words):
    return " ".join(f"{word:04X}" for word in words)


def record():
    askers = {
        "stored": firmware_stores,
        "executed": firmware_executes,
        "words": lambda texts: map(in_hex, firmware_words(texts)),
    }
    for name, ask in askers.items():
        texts = [text for text, _ in recorded(name)]
        rows = zip(texts, ask(texts), strict=True)
        (RECORDED / f"{name}.tsv").write_text(
            "".join(f"{text}\t{answer}\n" for text, answer in rows)
        )


def compare(seed, count):
    for sort in (stored_differences, executed_differences, tape_differences):
        found = sort(seed, count)
        print(f"{sort.__name__}: {len(found)}")
        for difference in sorted(found, key=lambda each: len(each[0])):
            print("", *difference, sep="  |  ")


if __name__ == "__main__":
    compare(*map(int, sys.argv[1:])) if sys.argv[1:] else record()
