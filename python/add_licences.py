"""Adds to a wheel the licences of all that it carries. Usage: add_licences.py WHEEL

The wheel comes from `auditwheel repair` on Debian or Ubuntu, whose packages have those texts.
"""

import importlib.metadata
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# What is compiled in, rather than carried as a shared library.
HEADER_PACKAGES = ("libcli11-dev", "libstb-dev", "libxxhash-dev")
COMMON_LICENCE = re.compile(r"/usr/share/common-licenses/([\w.+-]*\w)")


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def package_of(library: Path) -> str:
    """auditwheel has put a hash into the name."""
    name = re.sub(r"-[0-9a-f]{8}(?=[.-])", "", library.name)
    return output_of("dpkg-query", "--search", f"*/{name}").partition(":")[0]


def add_debian_licence(package: str, folder: Path) -> None:
    folder.mkdir()
    text = Path("/usr/share/doc", package, "copyright").read_text()
    (folder / "copyright").write_text(text)
    for name in set(COMMON_LICENCE.findall(text)):
        shutil.copyfile(Path("/usr/share/common-licenses", name), folder / name)
    source = output_of("dpkg-query", "-W", "-f", "${source:Package} ${source:Version}", package)
    (folder / "source").write_text(f"Built from the Debian source package {source}.\n")


def add_nanobind_licences(folder: Path) -> None:
    folder.mkdir()
    files = {file.name: file for file in importlib.metadata.files("nanobind") or ()}
    (folder / "LICENSE").write_text(files["LICENSE"].read_text())
    # nanobind includes robin-map, whose licence is the comment that opens its header.
    (folder / "robin-map").write_text(files["robin_map.h"].read_text().partition("*/")[0] + "*/\n")


def add_licences(wheel: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        output_of(sys.executable, "-m", "wheel", "unpack", "--dest", scratch, wheel)
        (contents,) = Path(scratch).iterdir()
        (licences,) = contents.glob("*.dist-info/licenses")
        carried = {package_of(library) for library in (contents / "exalin.libs").iterdir()}
        for package in carried.union(HEADER_PACKAGES):
            add_debian_licence(package, licences / package)
        add_nanobind_licences(licences / "nanobind")
        output_of(sys.executable, "-m", "wheel", "pack", "--dest-dir", scratch, contents)
        (packed,) = Path(scratch).glob("*.whl")
        shutil.move(packed, wheel)


if __name__ == "__main__":
    add_licences(Path(sys.argv[1]))
