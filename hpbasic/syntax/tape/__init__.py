"""The form in which a cassette holds program lines: `encode.encode_line`, `decode.decode_lines`."""
