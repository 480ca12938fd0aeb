"""Logos, as firms keep them."""

import io

import pytest
from PIL import Image
from support import refused

from sojourn.reports.signing.logo import read_logo

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 10"><rect width="40" height="10" fill="#f00"/></svg>'


def centre_of(logo):
    picture = Image.open(io.BytesIO(logo.png), formats=["PNG"])
    assert picture.size == (logo.width, logo.height)
    return picture.getpixel((logo.width // 2, logo.height // 2))


@pytest.mark.parametrize(
    ("kind", "mode"), [("PNG", "RGBA"), ("PNG", "P"), ("JPEG", "CMYK"), ("GIF", "P"), ("BMP", "RGB")]
)
def test_a_picture_is_known_by_its_content_and_scaled_down(tmp_path, kind, mode):
    Image.new("RGB", (2000, 500), "red").convert(mode).save(tmp_path / "logo.png", kind)
    logo = read_logo(tmp_path / "logo.png")
    assert (logo.width, logo.height) == (1000, 250)
    assert centre_of(logo) == pytest.approx((255, 0, 0, 255), abs=2)


def test_a_drawing(write):
    logo = read_logo(write(f'<?xml version="1.0"?>\n{SVG}', "logo.svg"))
    assert (logo.width, logo.height) == (1000, 250)
    assert centre_of(logo) == (255, 0, 0, 255)


def test_what_is_no_picture_is_named(tmp_path):
    whole = io.BytesIO()
    Image.effect_noise((50, 50), 50).save(whole, "PNG")
    for content in (b"", b"%PDF-1.7", b"<html></html>", b"<svg", whole.getvalue()[:200]):
        (tmp_path / "logo.png").write_bytes(content)
        with refused("logo-unreadable", "logo.png", setting="logo"):
            read_logo(tmp_path / "logo.png")
