"""Builds what a planner installs: the wheel, a plain archive, and the zip of the QGIS plugin.

It needs Rust, Python 3.11 and maturin (`pip install maturin`). Nothing is uploaded.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLUGIN = ROOT / "qgis" / "roundsman"
BESIDE_THE_PROGRAM = ["README.md", "CHANGELOG.md", "LICENSE", "docs", "config", "samples"]
# The metadata that the QGIS plugin repository requires. Installing from the zip needs none of it.
ADDRESSES = ["email", "repository", "tracker"]
DATA_CREDIT = (
    "The program holds the borders of countries, © OpenStreetMap contributors, under the ODbL,\n"
    "and coordinate systems from the EPSG Dataset of the IOGP.\n\n"
)
NOTICE_NAMES = ("licen", "copying", "notice", "unlicense")


def build_wheel(out: Path, target: str | None, profile: str) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "maturin", "build", "--profile", profile, "--out", scratch]
        subprocess.run(command + (["--target", target] if target else []), cwd=ROOT, check=True)
        (wheel,) = Path(scratch).glob("*.whl")
        return Path(shutil.move(wheel, out / wheel.name))


def build_archive(out: Path, wheel: Path, version: str, target: str | None) -> Path:
    """Packs the program from the wheel into an archive, with the manual and the samples."""
    platform = wheel.stem.split("-")[-1].split(".")[0]
    name = f"roundsman-{version}-{platform}"
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(wheel) as packed:
        folder = Path(scratch) / name
        folder.mkdir()
        (inside,) = (own for own in packed.namelist() if ".data/scripts/" in own)
        program = folder / Path(inside).name
        program.write_bytes(packed.read(inside))
        program.chmod(0o755)
        for part in BESIDE_THE_PROGRAM:
            if (ROOT / part).is_dir():
                unwanted = shutil.ignore_patterns("*.py", "__pycache__")
                shutil.copytree(ROOT / part, folder / part, ignore=unwanted)
            else:
                shutil.copy(ROOT / part, folder)
        (folder / "THIRD-PARTY.txt").write_text(DATA_CREDIT + third_party_notices(target), "utf-8")
        kind = "zip" if platform.startswith("win") else "gztar"
        return Path(shutil.make_archive(str(out / name), kind, scratch, name))


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--quiet"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.decode()


def third_party_notices(target: str | None) -> str:
    """Returns the licences of the crates that are built into the program, each text once."""
    platform = target or "host-tuple"
    tree = cargo("tree", "--edges=normal", "--prefix=none", f"--target={platform}")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={platform}"))
    users: dict[str, list[str]] = {}
    for crate in crates["packages"]:
        if crate["source"] is None or (crate["name"], f"v{crate['version']}") not in used:
            continue
        files = sorted(Path(crate["manifest_path"]).parent.iterdir())
        notices = [own for own in files if own.name.lower().startswith(NOTICE_NAMES)]
        texts = [own.read_text("utf-8", "replace") for own in notices if own.is_file()]
        for text in texts or [f"Licence: {crate['license']}"]:
            users.setdefault(text.strip(), []).append(f"{crate['name']} {crate['version']}")
    return "".join(f"==== {', '.join(names)}\n\n{text}\n\n" for text, names in users.items())


def build_plugin(out: Path, version: str, addresses: dict[str, str]) -> Path:
    metadata = (PLUGIN / "metadata.txt").read_text("utf-8")
    if f"\nversion={version}\n" not in metadata:
        sys.exit(
            f"{PLUGIN / 'metadata.txt'} has another version than Cargo.toml. Make it {version}."
        )
    metadata += "".join(f"{key}={value}\n" for key, value in addresses.items())
    path = out / f"roundsman-qgis-{version}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for file in sorted([*PLUGIN.rglob("*.py"), *PLUGIN.glob("*.svg")]):
            packed.write(file, file.relative_to(PLUGIN.parent))
        packed.write(ROOT / "LICENSE", "roundsman/LICENSE")
        packed.writestr("roundsman/metadata.txt", metadata)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="default: dist")
    parser.add_argument("--target", help="a Rust target, such as x86_64-pc-windows-gnu")
    parser.add_argument("--profile", default="release", help="dev builds sooner and runs slower")
    parser.add_argument("--plugin-only", action="store_true", help="needs no Rust or maturin")
    for key in ADDRESSES:
        parser.add_argument(f"--{key}", help="for the plugin's metadata")
    options = parser.parse_args()

    out = options.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    manifest = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))
    version = manifest["workspace"]["package"]["version"]
    addresses = {key: getattr(options, key) for key in ADDRESSES if getattr(options, key)}
    built = [build_plugin(out, version, addresses)]
    if not options.plugin_only:
        try:
            wheel = build_wheel(out, options.target, options.profile)
        except subprocess.CalledProcessError:
            sys.exit("The wheel was not built. It needs Rust, and `pip install maturin`.")
        built += [wheel, build_archive(out, wheel, version, options.target)]
    print(*built, sep="\n")
    lacking = [f"--{key}" for key in ADDRESSES if key not in addresses]
    if lacking:
        print(f"The QGIS plugin repository would also want {', '.join(lacking)}.")


if __name__ == "__main__":
    main()
