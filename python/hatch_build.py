"""Builds the Go program into the wheel, and its source into the sdist. GOOS and GOARCH choose another platform."""

import email
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

HERE = Path(__file__).resolve().parent
IN_SDIST = (HERE / "go").is_dir()
ROOT = HERE / "go" if IN_SDIST else HERE.parent

# The program is linked statically, so on Linux any C library will do. Go needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def version_in(headers: Path) -> str:
    return str(email.message_from_bytes(headers.read_bytes())["Version"]).strip()


def git(*arguments: str) -> str:
    try:
        return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, text=True).stdout.strip()
    except OSError:
        return ""


def release() -> str:
    """Returns the release's number, and the commit unless that is the release's own."""
    if IN_SDIST:
        return version_in(HERE / "PKG-INFO")
    version = version_in(ROOT / "r" / "DESCRIPTION")
    commit = git("rev-parse", "HEAD") if (ROOT / ".git").exists() else ""
    modified = ".modified" if git("status", "--porcelain", "--untracked-files=no") else ""
    if not commit or (f"v{version}" in git("tag", "--points-at", "HEAD").split() and not modified):
        return version
    return f"{version}+g{commit[:7]}{modified}"


def go(*arguments: str, **settings: str) -> str:
    if shutil.which("go") is None:
        raise RuntimeError("building netsway needs Go; install it from go.dev, or install a wheel")
    return subprocess.check_output(["go", *arguments], cwd=ROOT, env=os.environ | {"CGO_ENABLED": "0"} | settings, text=True)


def examples() -> list[Path]:
    return [path for path in (ROOT / "examples").iterdir() if path.suffix in (".md", ".csv", ".xlsx", ".toml")]


def go_source() -> list[Path]:
    """Returns what the program is built from on any system, and none of a user's own files in the clone."""
    kinds = ("GoFiles", "SFiles", "EmbedFiles", "IgnoredGoFiles", "IgnoredOtherFiles")
    form = "".join("{{range ." + kind + "}}{{$.Dir}}/{{.}}\n{{end}}" for kind in kinds)
    listed = go("list", "-f", form, "./...").splitlines()
    return [Path(path) for path in listed if not path.endswith("_test.go")] + [ROOT / "go.mod", ROOT / "go.sum"]


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = release()


class Program(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        documents = [ROOT / name for name in ("LICENSE", "CHANGELOG.md", "CITATION.cff")] + examples()
        if self.target_name == "sdist":
            build_data["force_include"] |= {str(path): f"go/{path.relative_to(ROOT)}" for path in documents + go_source()}
            return
        system, processor = go("env", "GOOS", "GOARCH").split()
        name = "netsway.exe" if system == "windows" else "netsway"
        program = Path(self._scratch.name, name) if version == "standard" else Path(self.root, "src", "netsway", "bin", name)
        go("build", f"-ldflags=-s -w -X main.version={self.metadata.version}", "-o", str(program), "./cmd/netsway")
        if version == "standard":  # an editable install finds the program beside the sources
            licences = Path(self._scratch.name, "THIRD-PARTY-LICENCES.txt")
            go("run", "./internal/licences", str(licences), GOOS="", GOARCH="")
            build_data["force_include"] |= {str(program): f"netsway/bin/{name}", str(licences): f"netsway/{licences.name}"}
            build_data["force_include"] |= {str(path): f"netsway/{path.relative_to(ROOT)}" for path in documents}
        build_data["pure_python"] = False
        if platform := PLATFORMS.get(f"{system}/{processor}"):
            build_data["tag"] = f"py3-none-{platform}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
