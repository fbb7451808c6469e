"""Lays out the job's files in a folder: prepare.py FOLDER."""

import shutil
import sys
import tarfile
from pathlib import Path

HADOOP = """<configuration>
<property><name>parity.hadoop</name><value>from core-site</value></property>
</configuration>"""
LOGGING = """
rootLogger.level = warn
rootLogger.appenderRef.console.ref = console
appender.console.type = Console
appender.console.name = console
appender.console.target = SYSTEM_ERR
logger.own.name = parity
logger.own.level = trace
"""


def write(path: Path, text: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def main(folder: Path) -> None:
    here = Path(__file__).parent
    shutil.copy(here / "main.py", folder)
    write(folder / "shipped/greeting.txt", "hello")
    shutil.make_archive(str(folder / "shipped/cases"), "zip", here, "cases")
    write(folder / "hadoop-conf/core-site.xml", HADOOP)
    write(folder / "spark-conf/spark-defaults.conf", "spark.parity.default  from the file\n")
    write(folder / "spark-conf/log4j2.properties", LOGGING)
    write(folder / "spark-conf/marker.txt", "on the class path")
    write(folder / "executor-libs/only_on_executors.py", "VALUE = 7\n")

    # What venv-pack makes: a Python of its own, with a package that the machine's lacks.
    environment = folder / "shipped/env"
    python = Path(sys.executable).resolve()
    packages = f"lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages"
    write(environment / "pyvenv.cfg", f"home = {python.parent}\n")
    write(environment / packages / "packed.py", "VALUE = 'packed'\n")
    (environment / "bin").mkdir()
    (environment / "bin/python").symlink_to(python)
    with tarfile.open(folder / "shipped/env.tgz", "w:gz") as archive:
        for entry in environment.iterdir():
            archive.add(entry, entry.name)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
