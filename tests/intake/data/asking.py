"""Plays the part of a program that asks a data file for replies."""

import io

from hpbasic.devices.reply_source import InputRequest
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.intake.data.options import DataOptions


def keyboard_for(source, warnings=None, strict=False, **options):
    warn = [].append if warnings is None else warnings.append
    options = DataOptions.of(**options)
    return DataReplies(source, name="data", options=options, strict=strict, warn=warn)


def answer(data, inputs, **options):
    """The values that INPUT statements such as `T$ X,Y X,Y` get, and the warnings.

    Statements that read alike are one line of the program: the first is line 70.
    """
    warnings, values = [], []
    stream = io.BytesIO(data if isinstance(data, bytes) else data.encode())
    keyboard = keyboard_for(lambda: stream, warnings, **options)
    lines = {}
    for statement in inputs.split():
        wanted, line = tuple(statement.split(",")), lines.setdefault(statement, 70 + len(lines))
        while wanted:
            reply = keyboard.reply(InputRequest(line, wanted, ""))
            pairs = zip(wanted, reply, strict=False)
            values += [text if name.endswith("$") else float(text) for name, text in pairs]
            wanted = wanted[len(reply) :]
    keyboard.finish()
    return values, warnings
