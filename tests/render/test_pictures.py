import io
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageStat

from tests.client.image_files import png_file
from tinypane.caching import Limits
from tinypane.render._pictures import fit_picture, load_picture, place_picture
from tinypane.source import SourceError

WHITE, ROOMY = 0xFFFFFF, 10**6
RAMP = Image.linear_gradient("L")
PHOTO = Image.merge("RGB", [RAMP, RAMP.rotate(90), Image.radial_gradient("L")]).resize((120, 80))


def fit(source, width=500, height=500, depth=16, background=WHITE, max_bytes=ROOMY):
    return fit_picture(
        load_picture(source), width, height, depth=depth, background=background, max_bytes=max_bytes
    )


def painted(picture, background=WHITE):
    canvas = Image.new("RGB", picture[:2], tuple(background.to_bytes(3)))
    for layer in picture.layers:
        assert layer.x + layer.width <= picture.width and layer.y + layer.height <= picture.height
        mask = Image.frombytes("1", layer.bitmap_size, layer.bits, "raw", "1;R")
        canvas.paste(
            tuple(layer.rgb.to_bytes(3)), (layer.x, layer.y), mask.resize((layer.width, layer.height))
        )
    return canvas


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def flag():
    image = Image.new("RGB", (30, 20), "#102030")
    image.paste("#112131", (0, 0, 10, 5))
    image.putpixel((20, 3), (255, 0, 0))
    image.putpixel((28, 9), (255, 0, 0))
    return image


def test_a_drawing_keeps_its_exact_pixels_in_cropped_and_solid_layers():
    picture = fit(flag())
    assert painted(picture) == flag()
    assert [layer.bitmap_size for layer in picture.layers] == [(1, 1), (1, 1), (9, 7)]


def test_a_path_bytes_and_an_image_are_the_same_picture(tmp_path):
    path = tmp_path / "photo.png"
    PHOTO.save(path)
    assert fit(path) == fit(str(path)) == fit(path.read_bytes()) == fit(PHOTO)
    flag().save(path)
    assert painted(fit(path)) == flag()


@pytest.mark.parametrize("background", [WHITE, 0])
def test_one_bit_is_one_layer_that_keeps_the_tone(background):
    picture = fit(Image.new("L", (40, 40), 64), depth=1, background=background)
    assert [layer.rgb for layer in picture.layers] == [WHITE - background]
    assert ImageStat.Stat(painted(picture, background)).mean[0] == pytest.approx(64, abs=6)


def test_transparent_pixels_are_left_alone():
    image = PHOTO.convert("RGBA")
    image.paste((0, 0, 0, 0), (0, 0, 60, 80))
    assert all(layer.x >= 60 for layer in fit(image, background=0x808000).layers)


def test_less_memory_costs_colours_first_then_size_then_the_picture():
    full, plainer, smaller = (fit(PHOTO, max_bytes=limit) for limit in (ROOMY, 4000, 1500))
    assert full[:2] == plainer[:2] == (120, 80) and len(plainer.layers) < len(full.layers) == 16
    assert smaller.width < 120 and len(smaller.layers) == 4
    assert fit(PHOTO, max_bytes=40) is fit(PHOTO, width=8) is fit(PHOTO, height=0) is None


@given(
    st.tuples(st.integers(1, 60), st.integers(1, 60)),
    st.sampled_from(["1", "L", "P", "LA", "RGB", "RGBA", "CMYK"]),
    st.tuples(st.integers(0, 70), st.integers(0, 70)),
    st.sampled_from([None, 1, 2, 4, 8, 24]),
    st.integers(0, 2500),
)
def test_whatever_comes_back_fits_and_is_in_proportion(size, mode, box, depth, max_bytes):
    picture = fit(PHOTO.resize(size).convert(mode), *box, depth=depth, max_bytes=max_bytes)
    if picture:
        assert picture.width <= box[0] and picture.height <= box[1] and picture.cost <= max_bytes
        assert abs(picture.width * size[1] - picture.height * size[0]) <= sum(size)
        assert len(painted(picture).getcolors()) <= 1 << (depth or 4)


def test_styles_stretch_cut_or_give_one_tile():
    def place(image, width, height, style):
        return place_picture(
            load_picture(image), width, height, style, depth=None, background=WHITE, max_bytes=ROOMY
        )

    assert painted(place(flag(), 60, 20, "scale")) == flag().resize((60, 20), Image.Resampling.NEAREST)
    assert painted(place(flag(), 25, 99, "original")) == flag().crop((0, 0, 25, 20))
    tile = place(flag(), 99, 99, "tile")
    assert painted(tile) == flag() and {layer[1:5] for layer in tile.layers} == {(0, 0, 30, 20)}
    stripes = Image.frombytes("L", (4, 1), b"\0\xff\xff\xff")
    assert painted(place(stripes, 9, 9, "tile")).convert("L").tobytes() == stripes.tobytes() * 2


def test_a_photograph_is_turned_upright_and_deep_grey_is_scaled():
    turned = Image.Exif()
    turned[0x0112] = 6
    assert fit(saved(PHOTO, "JPEG", exif=turned))[:2] == (80, 120)
    assert painted(fit(saved(Image.new("I;16", (2, 2), 0x8080), "PNG"))).getpixel((0, 0)) == (128,) * 3


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ("missing.png", "missing.png: error: cannot read it"),
        (b"<svg/>", "not a picture in a known format"),
        (saved(PHOTO, "EPS"), "not a picture in a known format"),
        (saved(PHOTO, "PNG")[:200], "cannot read this picture"),
        (png_file(8001, 8000, zlib.compress(b"")), "limit of 64,000,000 pixels"),
        (png_file(10**6, 10**6, zlib.compress(b"")), "limit of 64,000,000 pixels"),
        (Image.new("L", (0, 5)), "no pixels"),
        (12, "not int"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_picture_is_refused_with_the_cause(source, complaint):
    with pytest.raises(SourceError, match=complaint):
        load_picture(source)


def test_the_cache_is_by_content_and_bounded(monkeypatch):
    first = fit(PHOTO)
    assert fit(PHOTO.copy()) is first
    monkeypatch.setattr("tinypane.caching._limits", Limits(picture_cache_bytes=first.cost))
    fit(PHOTO.rotate(7))
    assert fit(PHOTO) is not first
