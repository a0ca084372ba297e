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
        expect(visitor.printer).to_contain_text("SSE")
        visitor.type("SQR(2)")
        expect(visitor.messages).to_contain_text("1.414213562")
        visitor.press("Explain")
        expect(visitor.page.locator("#coloured .blamed").first).to_be_visible()
        visitor.page.mouse.move(0, 0)
        visitor.page.screenshot(path=ROOT / "docs" / "images" / "web.png")


if __name__ == "__main__":
    main()
