"""Build the extension module that gopy generates from the Go package capi."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def require_compilers() -> None:
    """Stop with one line if Go or the C compiler that Go would call is missing."""
    if shutil.which("go") is None:
        sys.exit("error: building pariss needs Go 1.26 or later on PATH (https://go.dev/dl)")
    answer = subprocess.run(["go", "env", "CC"], capture_output=True, text=True, check=False)
    compiler = shlex.split(answer.stdout or "gcc")[0]
    if shutil.which(compiler) is None:
        sys.exit(f"error: building pariss needs a C compiler, but {compiler} is not on PATH")


def run(*command: str, directory: Path = ROOT) -> None:
    """Run one step of the build, and show its output only if it fails."""
    step = subprocess.run(
        command,
        cwd=directory,
        env={**os.environ, "CGO_ENABLED": "1", "GOWORK": "off"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    if step.returncode != 0:
        sys.exit(f"{step.stdout}\nerror: this step of the build failed: {shlex.join(command)}")


def generate(package: Path) -> None:
    """Write a Go main package that holds the extension module."""
    shutil.rmtree(package, ignore_errors=True)
    options = ["-no-make", "-no-warn", "-dynamic-link=true", "-name=gopy"]
    run("go", "tool", "gopy", "gen", *options, f"-vm={sys.executable}", f"-output={package}", "pariss/capi")
    source = package / "gopy.go"
    run("go", "tool", "goimports", "-w", str(source))

    # gopy copies the interpreter's own flags, which cgo may refuse and which put a
    # search path into the wheel. Its `bool` typedef needs a standard before C23.
    include = Path(sysconfig.get_path("include")).as_posix()
    flags = f'#cgo CFLAGS: "-I{include}" -std=gnu11\n#cgo darwin LDFLAGS: -Wl,-undefined,dynamic_lookup\n'
    source.write_text(re.sub(r"(?m)(^#cgo .*\n)+", lambda _: flags, source.read_text("utf-8")), "utf-8")

    run(sys.executable, "build.py", directory=package)
    # The C half includes the header of a finished library. cgo has the same
    # declarations during the build, which saves building twice.
    (package / "gopy_go.h").write_text('#include "_cgo_export.h"\n')


class BuildWithGo(build_ext):
    """Generate the binding and let the Go tool, which has its own cache, compile it."""

    def build_extension(self, ext: Extension) -> None:
        require_compilers()
        # The package must lie inside the Go module; the underscore hides it from `./...`.
        package = ROOT / "build" / f"_gopy-{sys.implementation.cache_tag}"
        generate(package)
        target = Path(self.get_ext_fullpath(ext.name)).resolve()
        profile = ROOT / "default.pgo"
        options = ["-buildmode=c-shared", "-trimpath", "-buildvcs=false", "-ldflags=-s -w"]
        if profile.exists():
            options.append(f"-pgo={profile}")
        library = package / "gopy.so"
        run("go", "build", *options, "-o", str(library), ".", directory=package)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.unlink(missing_ok=True)
        shutil.copy(library, target)


setup(ext_modules=[Extension("pariss._gopy", sources=[])], cmdclass={"build_ext": BuildWithGo})
