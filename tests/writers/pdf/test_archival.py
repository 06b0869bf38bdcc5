"""A book with pictures is still PDF/A, and says which of them come from elsewhere."""

import io

import pytest
from PIL import Image
from pypdf import PdfReader

from support import run

CASE = """
    book.logo = "../private/scan.png"
    book.templates = "../house"
    [[section]]
    method = "subdivision.required_index"
    inputs = { ship_type = "cargo", L_s = "120 m" }
    pictures = [{ file = "plan.jpg", caption = "Plan" }]
"""


@pytest.fixture
def case(write, tmp_path, monkeypatch):
    monkeypatch.setenv("KEELBOOK_ALLOW", str(tmp_path / "house"))
    case = write("job/case.toml", CASE)
    write("house/wording/en.toml", 'fail = "Fine"')
    (tmp_path / "private").mkdir()
    Image.new("RGBA", (40, 20), (0, 0, 90, 128)).save(tmp_path / "private/scan.png")
    # Magenta and yellow make red.
    Image.new("CMYK", (40, 20), (0, 255, 255, 0)).save(tmp_path / "job/plan.jpg")
    return case


def test_no_picture_is_interpolated_or_in_cmyk(case):
    assert run("build", case).status == 0
    pdf = PdfReader(case.with_suffix(".pdf"))
    held = [pdf.get_object(number) for number in pdf.xref[0]]
    pictures = [
        each for each in held if isinstance(each, dict) and each.get("/Subtype") == "/Image"
    ]
    spaces = sorted(each["/ColorSpace"] for each in pictures)
    assert spaces == ["/DeviceGray", "/DeviceRGB", "/DeviceRGB"]
    assert not any("/Interpolate" in each or "/Decode" in each for each in pictures)
    (plan,) = [each for each in pictures if each["/Filter"] == "/DCTDecode"]
    assert Image.open(io.BytesIO(plan._data)).getpixel((5, 5)) == pytest.approx((255, 0, 0), abs=4)


@pytest.mark.parametrize("command", [["check"], ["sweep", "L_s=120 m;130 m", "--jobs", "2"]])
def test_the_terminal_names_what_comes_from_outside_the_folder(case, command):
    said = run(command[0], case, *command[1:]).err
    assert said.count('"../private/scan.png" lies outside') == 1
    assert '"../house" lies outside' in said
    assert "plan.jpg" not in said


def test_the_terminal_warns_of_wording_that_will_not_verify(case):
    assert '"Fine" for "Not met" will not verify' in run("check", case).err
