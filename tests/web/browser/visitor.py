"""A person at the page, who finds its parts by their accessible names."""

from playwright.sync_api import expect

from tests.support import paper
from tests.web.hosts import NODE_MODULES

expect.set_options(timeout=30_000)


class Visitor:
    def __init__(self, context, address):
        self.address = address
        self.page = page = context.new_page()
        page.set_default_timeout(30_000)
        page.set_viewport_size({"width": 1440, "height": 900})
        self.trouble = []
        own = address.partition("?")[0]
        page.on("pageerror", self.trouble.append)
        page.on("dialog", lambda dialog: (self.trouble.append(dialog.message), dialog.dismiss()))
        context.on(
            "request",
            lambda it: it.url.startswith((own, "blob:", "data:")) or self.trouble.append(it.url),
        )
        page.goto(address)
        self.program = self.box("Program")
        self.data = self.box("Data")
        self.entry = self.box("Entry line")
        self.printer = page.get_by_role("region", name="Printer")
        self.messages = page.get_by_role("log")
        self.display = page.locator("#display")
        self.state = page.locator("#state")
        self.report = page.locator("#report")
        self.notices = page.locator("#notices")

    def box(self, name):
        return self.page.get_by_role("textbox", name=name)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()

    def choose(self, start):
        """One of the choices of a dialog."""
        self.page.get_by_role("dialog").get_by_role("button", name=start).first.click()

    def view(self, name):
        self.page.get_by_role("tab", name=name).click()

    def example(self, title):
        self.press("Examples")
        self.choose(title)

    def start_afresh(self):
        self.page.evaluate("document.querySelector('dialog[open]')?.close()")
        self.example("A blank page")
        self.dismiss_notices()
        self.wait_until("Ready")

    def dismiss_notices(self):
        while self.button("Dismiss").count():
            self.button("Dismiss").first.click()

    def check_for_trouble(self):
        """An exception in a script, an alert, or a request to any other host."""
        trouble, self.trouble[:] = list(self.trouble), []
        assert not trouble

    def wait_until(self, state):
        expect(self.state).to_contain_text(state)

    def run(self, program=None):
        if program is not None:
            self.program.fill(program)
        self.press("Run")

    def type(self, line):
        self.entry.fill(line)
        self.entry.press("Enter")

    def printout(self):
        return paper(self.printer.text_content())

    def open(self, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.press("Open…")
        chooser.value.set_files({"name": name, "mimeType": "", "buffer": content})

    def drop(self, name, text):
        transfer = self.page.evaluate_handle(
            """([name, text]) => {
                const transfer = new DataTransfer();
                transfer.items.add(new File([text], name));
                return transfer;
            }""",
            [name, text],
        )
        self.page.dispatch_event("main", "drop", {"dataTransfer": transfer})

    def download(self, what):
        self.press("Download")
        with self.page.expect_download() as download:
            self.choose(what)
        return download.value.path().read_bytes()

    def share(self):
        self.press("Share")
        link = self.box("Link").input_value()
        self.press("Close")
        return link

    def violations(self):
        """What axe finds wrong with the page as it stands."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate((NODE_MODULES / "axe-core" / "axe.min.js").read_text("utf-8"))
        found = self.page.evaluate(
            "axe.run({resultTypes: ['violations']}).then(it => it.violations)"
        )
        return [(each["id"], [node["html"][:120] for node in each["nodes"]]) for each in found]
