"""The former place of `formats.tape_image.is_image`."""

from hpbasic.devices.formats.tape_image import is_image

__all__ = ["is_image"]
