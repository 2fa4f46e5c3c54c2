import pytest


@pytest.fixture(params=["one thread a particle", "teams of threads", "card"])
def any_device(request, monkeypatch):
    choose(request, monkeypatch)


@pytest.fixture(params=["one thread a particle", "card"])
def device(request, monkeypatch):
    choose(request, monkeypatch)


@pytest.fixture
def emulator(monkeypatch):
    monkeypatch.setenv("PYCLATHRIN_EMULATED_THREADS", "1")


def choose(request, monkeypatch):
    if request.param == "card":
        request.getfixturevalue("card")
    else:
        threads = 100_000 if request.param == "teams of threads" else 1
        monkeypatch.setenv("PYCLATHRIN_EMULATED_THREADS", str(threads))
