"""The remedies of the messages on a logo."""

import pytest
from PIL import Image
from support import refused
from support.remedies import remedy_for

from sojourn.reports.signing.logo import read_logo


@remedy_for("logo-unreadable", "logo-too-large")
@pytest.mark.parametrize(
    ("code", "size", "kind"), [("logo-unreadable", (1000, 10), "PDF"), ("logo-too-large", (10_000, 5_001), "PNG")]
)
def test_a_logo_saved_again(tmp_path, code, size, kind):
    picture = Image.new("1", size)
    picture.save(tmp_path / "logo", kind)
    with refused(code):
        read_logo(tmp_path / "logo")
    picture.resize((1000, 10)).save(tmp_path / "logo", "PNG")
    assert read_logo(tmp_path / "logo").width == 1000
