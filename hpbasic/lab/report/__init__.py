"""The parts of a report, and how they are set as text, as a page and as a chart."""
