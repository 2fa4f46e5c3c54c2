"""Where the build put the plugin, the decks and the pipeline. Must not import lammps."""

import hashlib
import sys
from pathlib import Path

PLUGIN_FILE = "pyclathrinplugin.so"


def plugin_folder() -> str:
    """Return the folder for LAMMPS_PLUGIN_PATH; the lammps wheel calls this entry point."""
    # An editable install keeps built files in a second entry of the package's path.
    folders = [Path(root, "plugin") for root in sys.modules["pyclathrin"].__path__]
    return str(next((f for f in folders if (f / PLUGIN_FILE).exists()), folders[0]))


def workflow_folder() -> Path:
    """Return the folder with Snakefile, analysis/ and inputs/: installed, or else the checkout."""
    package = Path(__file__).parents[1]
    return package / "workflow" if (package / "workflow").is_dir() else package.parent


def package_digest() -> str:
    """Return a hash of this package's Python source and templates, which any edit changes."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for file in sorted([*package.rglob("*.py"), *package.rglob("*.html")]):
        if not file.is_relative_to(package / "workflow"):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
