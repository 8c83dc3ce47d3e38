"""The build backend for `pip install .`: maturin, except in pre-commit.

pre-commit installs a hook's own repository before the hook's `additional_dependencies`, and with maturin that
would compile calint. There the repository is an empty package instead, and calint comes from a wheel.
"""

from __future__ import annotations

import base64
import hashlib
import importlib
import os
import re
import zipfile
from pathlib import Path
from typing import Any

MATURIN = ["maturin>=1.9,<2"]


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    return [] if is_hook_checkout() else MATURIN


def get_requires_for_build_sdist(config_settings: Any = None) -> list[str]:
    return MATURIN


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    if is_hook_checkout():
        return build_empty_wheel(Path(wheel_directory))
    return str(importlib.import_module("maturin").build_wheel(wheel_directory, config_settings, metadata_directory))


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    return str(importlib.import_module("maturin").build_sdist(sdist_directory, config_settings))


def is_hook_checkout() -> bool:
    """pre-commit makes a hook's environment inside its checkout."""
    return any(Path().glob("py_env-*"))


def build_empty_wheel(folder: Path) -> str:
    version = re.findall(r'^version = "(.*)"', Path("Cargo.toml").read_text(encoding="utf-8"), re.MULTILINE)[0]
    # Asked for unconditionally, calint would come from whoever holds that name on the index.
    requirement = f"Requires-Dist: calint=={version}\n" if os.environ.get("PIP_FIND_LINKS") else ""
    info = f"calint_hook-{version}.dist-info"
    files = {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: calint-hook\nVersion: {version}\n{requirement}",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nGenerator: calint\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = "".join(f"{path},sha256={digest(text)},{len(text)}\n" for path, text in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n"
    name = f"calint_hook-{version}-py3-none-any.whl"
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)
    return name


def digest(text: str) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(text.encode()).digest()).decode().rstrip("=")
