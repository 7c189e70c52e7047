"""Compiles the solver to native code, and puts it in the wheel."""
from __future__ import annotations

import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class SolverBuild(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        repository = Path(self.root).resolve().parent
        if shutil.which("dotnet") is None or not (repository / "src" / "Native").is_dir():
            raise RuntimeError(
                "Building bigreedy needs its whole repository, the .NET 10 SDK and a C compiler. "
                "Install those, or install a wheel that was built elsewhere."
            )
        system, processor = _target()
        ending = {"win": ".dll", "osx": ".dylib"}.get(system, ".so")
        for name in ["solver", "solver-avx2"] if processor == "x64" else ["solver"]:
            built = _publish(repository, f"{system}-{processor}", name) / f"BiGreedy.Native{ending}"

            # Beside the sources, an editable install finds it too. A running Python may have the old file mapped.
            target = Path(self.root, "bigreedy", name + ending)
            target.unlink(missing_ok=True)
            shutil.copy(built, target)
            build_data["artifacts"].append(f"/bigreedy/{target.name}")
        build_data["force_include"][str(repository / "LICENSE")] = "bigreedy/LICENSE"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{_platform_tag(system, processor)}"


def _target() -> tuple[str, str]:
    """The system and the processor of this Python, in .NET's words."""
    machine = sysconfig.get_platform() if sys.platform == "win32" else platform.machine()
    processor = "arm64" if machine.endswith(("arm64", "aarch64")) else "x64"
    if sys.maxsize < 2**32 or not machine.endswith(("arm64", "aarch64", "amd64", "x86_64")):
        raise RuntimeError(f"bigreedy needs a 64-bit Python on x64 or Arm, and this one is for {machine}.")
    linux = "linux" if platform.libc_ver()[0] == "glibc" else "linux-musl"
    return {"win32": "win", "darwin": "osx"}.get(sys.platform, linux), processor


def _platform_tag(system: str, processor: str) -> str:
    """The wheel holds no Python extension, so one serves every version. .NET's native code needs macOS 12."""
    if system == "osx":
        return f"macosx_12_0_{'arm64' if processor == 'arm64' else 'x86_64'}"
    return sysconfig.get_platform().replace("-", "_")


def _publish(repository: Path, runtime: str, name: str) -> Path:
    """Both builds share the compiled C#, in a folder apart from that of a plain build."""
    work = repository / "artifacts" / "native"
    command = ["dotnet", "publish", "src/Native", "--runtime", runtime, "--artifacts-path", str(work)]
    command += ["--output", str(work / name), f"-p:Avx2={name.endswith('avx2')}", "-p:RunAnalyzers=false"]
    subprocess.run([*command, "--disable-build-servers", "--nologo"], cwd=repository, check=True)
    return work / name
