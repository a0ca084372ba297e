import pytest

from tests.web import hosts
from tests.web.browser.visitor import Visitor


@pytest.fixture(scope="package")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=hosts.CHROMIUM)


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    return hosts.export(tmp_path_factory.mktemp("host") / "course-101")


@pytest.fixture(scope="package", params=["local", "static"])
def way(request):
    return request.param


@pytest.fixture(scope="package")
def host(way, request):
    """Starts a server for the present way."""
    if way == "local":
        return hosts.local_server
    site = request.getfixturevalue("site")
    return lambda: hosts.static_host(site)


@pytest.fixture(scope="package")
def regular(browser, host):
    """One visit serves most tests, since loading Python takes longer than any of them."""
    with host() as (address, _), browser.new_context(reduced_motion="reduce") as context:
        yield Visitor(context, address)


@pytest.fixture
def visitor(regular):
    """On a blank page."""
    regular.start_afresh()
    yield regular
    regular.check_for_trouble()
