"""Random lines for the mass memory ROM, and what the reference machine makes of them.

python -m tests.syntax.disc_lines SEED COUNT    print the lines that we take differently
python -m tests.syntax.disc_lines               ask anew about the lines in recorded/disc.tsv
"""

import re
import sys
import tempfile
from pathlib import Path

from hpbasic.devices.disc import Disc
from hpbasic.errors import BasicError
from hpbasic.syntax.listing import listed_line
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.tape.encode import encode_line
from tests.devices.disc.hp_discs import EMPTY
from tests.syntax import firmware
from tests.syntax.random_lines import statements

BATCH = 20


def firmware_stores(texts):
    """For each statement, its error, or else its listing and its stored words."""
    if len(texts) > BATCH:
        return firmware_stores(texts[:BATCH]) + firmware_stores(texts[BATCH:])
    script = "".join(
        f'10 X=1\n10\n10 {text}\nLIST\nSAVE "{place}"\nSCRATCHA\n'
        for place, text in enumerate(texts)
    )
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder, "lines.disc")
        budget = str(1_000_000 * (len(texts) + 1))
        output = firmware.type_in(script, "--disc", EMPTY, "--save-disc", saved, "--budget", budget)
        if not saved.exists():
            return [firmware_stores([text])[0] for text in texts] if texts[1:] else ["hangs"]
        disc = Disc(saved.read_bytes(), "")
    answers = []
    for place, transcript in enumerate(output.split("K|SCRATCHA\n")[:-1]):
        found = re.search(r"^D\|(ERROR \d+)|^P\|10 (.*)", transcript, re.MULTILINE)
        entry = disc.get(str(place))
        words = firmware.in_hex(disc.body(entry)[1:]) if entry else ""
        answers.append(found[1] or f"{found[2].rstrip()} | {words}" if found else "nothing")
    return answers


def we_store(text):
    try:
        line = parse_line(f"10 {text}", disc=True)
    except BasicError as error:
        return f"ERROR {error.number}"
    return f"{listed_line(line)[3:].rstrip()} | {firmware.in_hex(encode_line(line)[1:])}"


def differences(seed, count):
    """Commands are left out. So is POS, on which the firmware can hang in a disc statement."""
    texts = [
        text for text in statements(seed, count, "disc") if not re.search("POS|^PRO|^CAT", text)
    ]
    return firmware.differences(texts, firmware_stores(texts), we_store)


if __name__ == "__main__":
    if sys.argv[1:]:
        found = differences(*map(int, sys.argv[1:]))
        print(len(found), "differ")
        for difference in sorted(found, key=lambda each: len(each[0])):
            print(*difference, sep="  ||  ")
    else:
        texts = [text for text, _ in firmware.recorded("disc")]
        rows = (f"{a}\t{b}\n" for a, b in zip(texts, firmware_stores(texts), strict=True))
        (firmware.RECORDED / "disc.tsv").write_text("".join(rows))
