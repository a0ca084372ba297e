"""Pipes, whose rows arrive a few at a time."""

import os
from contextlib import contextmanager

import pytest

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError, UsageError
from tests.intake.data.asking import keyboard_for

PAIR = InputRequest(1, ("X", "Y"), "")


@contextmanager
def piped():
    reading, writing = os.pipe()
    with open(reading, "rb") as stream, open(writing, "wb", buffering=0) as pipe:
        yield keyboard_for(lambda: stream), pipe


@pytest.mark.parametrize("later", [b"2\t1.212.500\n", b"0,5\t1,5\n2\t2.345\n"])
def test_a_later_row_that_overturns_an_earlier_reading_is_an_error(later):
    with piped() as (keyboard, pipe):
        pipe.write(b"1\t1.234\n")
        assert keyboard.reply(PAIR) == ["1", "1.234"]
        pipe.write(later)
        with pytest.raises(ProgramError, match="earlier rows"):
            keyboard.reply(PAIR)


def test_utf_16_from_a_pipe():
    with piped() as (keyboard, pipe):
        pipe.write("x;y\r\n0,5;2\r\n".encode("utf-16"))
        pipe.close()
        assert keyboard.reply(PAIR) == ["0.5", "2"]


def test_the_wrong_end_of_a_pipe():
    reading, writing = os.pipe()
    with open(reading, "rb"), open(writing, "wb") as pipe:
        keyboard = keyboard_for(lambda: pipe)
        with pytest.raises(UsageError, match="cannot read data"):
            keyboard.reply(PAIR)
