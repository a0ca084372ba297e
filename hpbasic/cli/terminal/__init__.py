"""The REPL on a terminal, with prompt_toolkit or with plain lines."""
