"""Puts PySpark into the lib folder beside this file: install.py VERSION.

It comes from the pyspark package, through pip, and stays in the user's cache folder.
Prints the folder of the unpacked package.
"""

import compileall
import os
import py_compile
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path


def unpacked(version: str) -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "hearth"
    package = cache / f"pyspark-{version}"
    if not package.exists():
        print(f"Fetching PySpark {version}, once; it is 450 MB", file=sys.stderr)
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            download = ["download", "--quiet", "--no-deps", "--dest", scratch]
            subprocess.run(
                [sys.executable, "-m", "pip", *download, f"pyspark=={version}"],
                check=True,
                stdout=sys.stderr,
            )
            with tarfile.open(next(Path(scratch).glob("*.tar.gz"))) as archive:
                archive.extraction_filter = getattr(tarfile, "data_filter", None)
                archive.extractall(scratch)
            publish(Path(scratch) / package.name, package)
    return package


def publish(finished: Path, target: Path) -> None:
    """A rename, so that a folder is whole or absent, whoever else is installing."""
    try:
        finished.rename(target)
    except OSError:
        if not target.exists():
            raise


def main(version: str) -> None:
    package = unpacked(version)
    library = Path(__file__).resolve().parent / "lib"
    if not library.exists():
        with tempfile.TemporaryDirectory(dir=library.parent) as scratch:
            staged = Path(scratch) / "lib"
            shutil.copytree(package / "pyspark", staged / "pyspark")
            with zipfile.ZipFile(next(package.glob("lib/py4j-*.zip"))) as py4j:
                py4j.extractall(staged)
            # By hash: an image changes every file's time, and its root is read-only.
            compileall.compile_dir(
                staged,
                quiet=2,
                ddir=library,
                invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
            )
            publish(staged, library)
    print(package)


if __name__ == "__main__":
    main(sys.argv[1])
