"""Download the ISPD98 benchmark circuits, and keep them in a cache."""

import os
from pathlib import Path

from ..basics.errors import InputError

BASE_URL = (
    "https://raw.githubusercontent.com/TILOS-AI-Institute/HypergraphPartitioning/"
    "cbffcf02e0c7b775e475f9b04c079c000dfe0a83/benchmark"
)
SHA256 = {
    "ibm01": "8e4b80a67524364777ace44261cdb588cbe0e882b2d43466149cbc24e5f1fc0c",
    "ibm01.weight": "ce3050ca61667a30d34e1df171c37e26ab065621292d97f7d7ec49b18dee80e8",
    "ibm02": "ff09f3be9ed84a8c13257f1655555938072cdf01fae40f1548795763981eae05",
    "ibm03": "b7cd8b7a4613493f051a9d0a49b8c867c88a32eeea4f7f36f9d3a765dee669b7",
    "ibm03.weight": "8cdafc15dc4db12f1fbd5b3a72bddaebdae8ffce6fb7cbcd2d021b901f8b1d7f",
    "ibm05": "02319ac45d23d8123b8d93754148ab868f1e9fa21978ff1d25a4871e3dcf6c41",
    "ibm07": "8bf13db8ba704d530e630474e6e0e931733d1357d6d1263ae1325f3dc0719160",
    "ibm10": "6ad3b1f2c954381a3bf05e4fab65a47c055df1c1bdddb15383913e07a5868594",
    "ibm14": "32ff0127b8c859e3eeac792cbbc7706239064bdb1ad301f3a3799c81f8339feb",
}


def fetch(name: str) -> Path:
    """Return the file of a circuit in `SHA256`. Download it if it is not in the cache."""
    import pooch

    folder = "ISPD_weight_benchmark" if name.endswith(".weight") else "ISPD_benchmark"
    url, cache = f"{BASE_URL}/{folder}/{name}.hgr", os.environ.get("FMTEACH_CACHE")
    path = Path(cache or pooch.os_cache("fmteach")).expanduser() / f"{name}.hgr"
    try:
        download = pooch.HTTPDownloader(timeout=20)
        pooch.retrieve(url, SHA256[name], path.name, path.parent, downloader=download)
    except (OSError, ValueError) as error:
        raise InputError(
            f"{name} could not be downloaded: {_reason(error)}. Try again, or save {url} as "
            f"{path}. Offline, fm.random_circuit(12_000) makes a circuit of the same kind."
        ) from None
    return path


def _reason(error: OSError | ValueError) -> str:
    if not isinstance(error, OSError):
        return "what arrived has the wrong checksum"
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answered {response.status_code}"
    if error.strerror:
        return f"it cannot be stored ({error.strerror}; FMTEACH_CACHE names another folder)"
    return "there is no connection to the server"
