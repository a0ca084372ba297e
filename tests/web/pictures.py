"""Takes the picture of the page for the README: python -m tests.web.pictures"""

from playwright.sync_api import expect, sync_playwright

from tests.support import ROOT
from tests.web import hosts
from tests.web.browser.visitor import Visitor


def main():
    with hosts.local_server() as (address, _), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=hosts.CHROMIUM)
        visitor = Visitor(browser.new_context(device_scale_factor=1.5), address)
        visitor.run()
        visitor.press("Explain")
        expect(visitor.page.locator("#chosen")).to_be_visible()
        visitor.type("2/3")
        expect(visitor.messages).to_contain_text("0.666666667")
        visitor.entry.blur()
        visitor.page.screenshot(path=ROOT / "docs" / "images" / "web.png")


if __name__ == "__main__":
    main()
