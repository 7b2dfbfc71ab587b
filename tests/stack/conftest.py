import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from emulator import Emulator
from receiver import Receiver
from stack import FIRST_TIME, GATEWAY, OWNER, PLAIN, ROOT, Stack, emulated, link_in


def pytest_addoption(parser):
    parser.addoption("--archive", type=Path, help="a release archive to test instead of the dev build")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """A reply says only "try again"; the cause is in the functions' log."""
    report = yield
    if report.failed and (stack := item.funcargs.get("stack")):
        faults = [str(record) for record in stack.log_records() if record["level"] != "INFO"]
        report.sections.append(("warnings and errors of the functions", "\n".join(faults[-20:])))
    return report


@pytest.fixture(scope="session")
def scratch():
    """Unlike pytest's own folders, which are kept, this one goes with its gigabytes of binaries."""
    with tempfile.TemporaryDirectory(prefix="staffroom-stack-") as folder:
        yield Path(folder)


def stripped(built, folder):
    """As a release's are. It leaves a quarter less to pack, and to upload for each stack."""
    folder.mkdir()
    for name in ["staffroom", *(path.stem for path in (ROOT / "functions/src/bin").iterdir())]:
        subprocess.run(["strip", "-o", folder / name, built / name], check=True)
    return folder


@pytest.fixture(scope="session")
def release(request, scratch):
    """The release archive, unpacked outside the checkout."""
    archive = request.config.getoption("--archive")
    if not archive:
        binaries = stripped(Path(os.environ["CARGO_TARGET_DIR"]) / "debug", scratch / "stripped")
        package = [ROOT / "infra/package", "--binaries", binaries, "--out", scratch / "dist"]
        # Unoptimised binaries are large, and need not be packed well.
        folder = subprocess.check_output(package, env=os.environ | {"ZIPOPT": "-1"}, text=True)
        shutil.rmtree(binaries)
        archive = f"{folder.strip()}.tar.gz"
    subprocess.run(["tar", "-xf", archive, "-C", scratch], check=True)
    [folder] = scratch.glob("staffroom-*")
    template = (folder / "template.yaml").read_text()
    assert GATEWAY in template and PLAIN in template
    (folder / "template.yaml").write_text(emulated(template))
    return folder


@pytest.fixture(scope="session")
def emulator(scratch):
    (scratch / "home").mkdir()
    with Emulator(scratch / "home").running() as emulator:
        emulator.client("sesv2").create_email_identity(EmailIdentity="uni.example")
        yield emulator


@pytest.fixture(scope="session")
def stack(emulator, release):
    stack = Stack(emulator, release, "staffroom")
    stack.deploy(*FIRST_TIME)
    stack.invitation(OWNER)
    stack.confirm(link_in(stack.printed))
    return stack


@pytest.fixture(scope="session")
def owner(stack):
    return stack.sign_in(OWNER)


@pytest.fixture
def without_sweep(stack):
    """So that whatever happens on time is the work of a one-shot schedule, or of the queue."""
    with stack.without_sweep():
        yield


@pytest.fixture
def receiver():
    with Receiver().running() as receiver:
        yield receiver
