import pytest

from tests.readers.sns.databases import database


@pytest.fixture
def run_import(cli):
    """Imports a database of some notices into the folder out."""

    def run(*notices, flags=()):
        return cli("import", database(*notices), "--output out", *flags)

    return run
