from tests.session.conftest import folder  # noqa: F401
