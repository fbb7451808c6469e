"""Unpacks the image's own Python: interpreter.py CPYTHON_JAR FOLDER PYSPARK_FOLDER.

It serves a base image that has none, as a JRE image does not.
"""

import re
import subprocess
import sys
import zipfile
from pathlib import Path

PLATFORM = "/linux-x86_64/"
WANTED = re.compile(r"bin/python3|lib(python.*|ffi\.so\.\d+)|lib/python3\.\d+/.*[^/]")
UNWANTED = re.compile(r"lib/python3\.\d+/(test|idlelib|tkinter|turtledemo|config-[^/]*)/.*")


def unpack(jar: Path, folder: Path) -> None:
    with zipfile.ZipFile(jar) as archive:
        for entry in archive.namelist():
            name = entry.partition(PLATFORM)[2]
            if WANTED.fullmatch(name) and not UNWANTED.fullmatch(name):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(archive.read(entry))
    (folder / "bin/python3").chmod(0o755)


def main(jar: Path, folder: Path, pyspark: Path) -> None:
    if not (folder / "bin/python3").exists():
        unpack(jar, folder)
    # By hash: an image changes every file's time, and its root is read-only.
    options = ["-qq", "--invalidation-mode", "unchecked-hash"]
    try:
        subprocess.run(
            [folder / "bin/python3", "-B", "-m", "compileall", *options, folder / "lib", pyspark],
            check=False,
        )
    except OSError:
        print("The image's Python does not run here, so it starts more slowly", file=sys.stderr)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
