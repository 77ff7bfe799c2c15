import pytest

import sepq


@pytest.fixture(scope="session")
def p():
    """The paper's example."""
    return sepq.example()
