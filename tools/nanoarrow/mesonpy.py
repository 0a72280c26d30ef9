"""Stands in for nanoarrow's build backend while tools/nanoarrow/fetch runs `pip download`.

pip asks a source archive for its metadata, for which the real backend would compile the whole package.
"""

import shutil
from pathlib import Path


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    folder = Path(metadata_directory, "nanoarrow.dist-info")
    folder.mkdir()
    shutil.copy("PKG-INFO", folder / "METADATA")
    return folder.name
