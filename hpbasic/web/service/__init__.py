"""Python's side of the page's messages. It runs in a local process or under Pyodide."""
