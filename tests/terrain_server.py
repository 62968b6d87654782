"""A mirror of the Copernicus DEM on loopback, with made-up or real tiles and chosen faults."""

import math
import os
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from rasterio import MemoryFile
from rasterio.transform import Affine

SAO_TOME = {"lat": 0.3, "lon": 6.68}


def tile_name(lat, lon, metres=90):
    corner = f"{'S' if lat < 0 else 'N'}{abs(lat):02}_00_{'W' if lon < 0 else 'E'}{abs(lon):03}_00"
    return f"Copernicus_DSM_COG_{metres // 3}_{corner}_DEM"


def made_up_tile(lat, lon, heights, rows=120):
    """Laid out as Copernicus's are: the first post is on the north-west corner."""
    columns = rows * 2 // 3 if abs(lat + 0.5) > 50 else rows
    grid = Affine(1 / columns, 0, lon - 0.5 / columns, 0, -1 / rows, lat + 1 + 0.5 / rows)
    lons, lats = np.meshgrid(lon + np.arange(columns) / columns, lat + 1 - np.arange(rows) / rows)
    shape = {"width": columns, "height": rows, "count": 1, "dtype": "float32"}
    with MemoryFile() as memory:
        with memory.open("GTiff", crs="EPSG:4326", transform=grid, compress="lzw", **shape) as file:
            file.write(np.broadcast_to(heights(lats, lons), lats.shape).astype("float32"), 1)
        return memory.read()


def sao_tome_tile():
    """The real tile if the reference data is there, and else a cone of the island's size."""
    if folder := os.environ.get("ZONECAST_REFERENCE"):
        return (Path(folder) / "copernicus" / f"{tile_name(0, 6, 30)}.tif").read_bytes()

    def cone(lat, lon):
        return np.maximum(0, 1976 * (1 - np.hypot(lat - 0.269, lon - 6.542) / 0.2))

    return made_up_tile(0, 6, cone, 360)


class Mirror(ThreadingHTTPServer):
    """`faults[name]` lists what the next requests for a tile get: a status, bytes, or one of
    "short", "stall" and "drip"."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.tiles, self.faults, self.asked = {}, {}, []
        self.closing = threading.Event()
        self.before_tile = lambda: None
        for metres in (90, 30):
            self.tiles[tile_name(0, 6, metres)] = sao_tome_tile()

    def add(self, lat, lon, heights, metres=90):
        self.tiles[tile_name(lat, lon, metres)] = made_up_tile(lat, lon, heights)

    @property
    def tiles_asked(self):
        return sorted(Path(path).stem for path in self.asked if path.endswith(".tif"))

    def body(self, path):
        _, bucket, *rest = urlsplit(path).path.split("/")
        prefix = tile_name(0, 0, 30 if bucket == "copernicus-dem-30m" else 90)[:22]
        if rest == ["tileList.txt"]:
            return "".join(f"{name}\r\n" for name in self.tiles if name.startswith(prefix)).encode()
        named = len(rest) == 2 and rest[0].startswith(prefix) and rest[1] == f"{rest[0]}.tif"
        return self.tiles.get(rest[0]) if named else None


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.path.endswith(".tif"):
            self.server.before_tile()
        faults = self.server.faults.get(Path(self.path).stem)
        fault, body = faults.pop(0) if faults else None, self.server.body(self.path)
        if body is None or isinstance(fault, int):
            self.send_error(fault or 404)
            return
        if fault in ("stall", "drip"):
            with suppress(OSError):
                self.wfile.write(b"HTTP/1.0 200 OK\r\n")
                while not self.server.closing.wait(0.05):
                    self.wfile.write(b"x" * (fault == "drip"))
            return
        body = fault if isinstance(fault, bytes) else body
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: math.ceil(len(body) / 2)] if fault == "short" else body)

    def log_message(self, *details):
        pass


@contextmanager
def serving(monkeypatch, cache):
    """A mirror that this process and its children use, with an empty cache."""
    with Mirror() as mirror:
        threading.Thread(target=mirror.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("ZONECAST_TERRAIN_URL", mirror.url)
        monkeypatch.setenv("ZONECAST_CACHE", str(cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("ZONECAST_OFFLINE", raising=False)
        try:
            yield mirror
        finally:
            mirror.closing.set()
            mirror.shutdown()
