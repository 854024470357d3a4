"""Reads a user's picture, within limits. Pillow is imported only once there is one."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from tinypane.source import Location, SourceError, read_bytes

if TYPE_CHECKING:
    from PIL.Image import Image

# Both hold any phone's photograph.
MAX_PICTURE_BYTES = 32 * 2**20
MAX_PICTURE_PIXELS = 64_000_000
# Not all that Pillow knows: some of its readers start other programs.
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "ICO", "PPM", "XBM", "XPM")


class Original(NamedTuple):
    """A picture as the user gave it. It stays encoded until a size of it is needed that is not cached."""

    content: bytes | Image
    digest: bytes
    location: Location | None

    def decoded(self) -> Image:
        """Upright, in RGBA."""
        from PIL import Image, ImageOps

        with self._faults_explained():
            image = self.content
            if isinstance(image, bytes):
                image = Image.open(io.BytesIO(image), formats=FORMATS)
            _check_size(image, self.location)
            image = ImageOps.exif_transpose(image)
            if image.mode.startswith("I;16"):  # converting would clip it, not scale it
                image = image.convert("I").point(lambda grey: grey / 257).convert("L")
            return image.convert("RGBA")

    @contextmanager
    def _faults_explained(self) -> Iterator[None]:
        from PIL import Image, UnidentifiedImageError

        try:
            yield
        except SourceError:
            raise
        except UnidentifiedImageError:
            hint = f"Save it as one of {', '.join(FORMATS)}."
            raise SourceError("this is not a picture in a known format", self.location, hint) from None
        except (Image.DecompressionBombError, Image.DecompressionBombWarning):
            raise _too_large(self.location) from None
        except Exception as error:  # Pillow's readers raise all kinds
            raise SourceError(f"cannot read this picture: {error}", self.location) from None


def read_picture(source: object) -> Original:
    from hashlib import sha256

    if isinstance(source, str | os.PathLike):
        data = read_bytes(source, MAX_PICTURE_BYTES)
        return Original(data, sha256(data).digest(), Location(os.fspath(source)))
    if isinstance(source, bytes | bytearray | memoryview):
        if len(source) > MAX_PICTURE_BYTES:
            raise SourceError(f"this picture is larger than the limit of {MAX_PICTURE_BYTES:,} bytes")
        return Original(bytes(source), sha256(source).digest(), None)

    from PIL.Image import Image

    if not isinstance(source, Image):
        raise SourceError(f"a picture is a path, bytes or a Pillow image, not {type(source).__name__}")
    image = Original(source, b"", None).decoded()
    return Original(image, sha256(b"%d by %d " % image.size + image.tobytes()).digest(), None)


def _check_size(image: Image, location: Location | None) -> None:
    if not image.width or not image.height:
        raise SourceError("this picture has no pixels", location)
    if image.width * image.height > MAX_PICTURE_PIXELS:
        raise _too_large(location)


def _too_large(location: Location | None) -> SourceError:
    message = f"this picture has more than the limit of {MAX_PICTURE_PIXELS:,} pixels"
    return SourceError(message, location, "Scale it down.")
