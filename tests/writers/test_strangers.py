"""A case, a rule file or a template from another person gets no code run and no file read."""

import pytest

import keelbook
from support import pdf_pages, refusal, run

CASE = """
    book.templates = "own"
    [[section]]
    method = "subdivision.required_index"
    inputs = { ship_type = "cargo", L_s = "120 m" }
"""


@pytest.fixture
def built(write, tmp_path):
    write("private.txt", "PRIVATE")
    write("private.html", "PRIVATE")
    write("job/own/notes.txt", "PRIVATE")

    def built(title_page, ending):
        write("job/own/title.html", title_page.replace("HERE", tmp_path.as_posix()))
        (tmp_path / "job/own/link.html").symlink_to(tmp_path / "private.html")
        out = tmp_path / f"book.{ending}"
        return run("build", write("job/case.toml", CASE), "-o", out), out

    return built


@pytest.mark.parametrize(
    "template",
    [
        "{{ faces[0].path.joinpath('HERE/private.txt').read_text() }}",
        "{{ words.__call__.__globals__.keys() }}",
        "{% include '../../private.html' %}",
        "{% include 'HERE/private.html' %}",
        "{% include 'link.html' %}",
        "{% include 'notes.txt' %}",
        "{{ 9**(9**9) }}",
    ],
)
def test_a_template_is_kept_in_its_sandbox(built, template):
    outcome, out = built(template, "html")
    assert outcome.status == 2
    assert "PRIVATE" not in outcome.err
    assert not out.exists()


def test_a_pdf_takes_in_no_file_that_a_template_names(built):
    links = (
        '<link rel="attachment" href="file://HERE/private.txt">'
        '<a rel="attachment" href="file://HERE/private.txt">a</a>'
        '<object data="file://HERE/private.html"></object>'
    )
    outcome, out = built(links, "pdf")
    assert outcome.status in (0, 2)
    if out.exists():
        from pypdf import PdfReader

        assert "PRIVATE" not in "".join(pdf_pages(out))
        assert all(b"PRIVATE" not in each.content for each in PdfReader(out).attachment_list)


def test_a_page_forbids_scripts_before_a_template_can_write_one(built):
    page = built("<script>1</script>", "html")[1].read_text(encoding="utf-8")
    assert 0 < page.index("default-src 'none'") < page.index("<title>") < page.index("<script>")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("y = 9**9**9**9", "too large"),
        ("y = " + "(" * 500 + "1" + ")" * 500, "cannot read"),
        ("y = " + "-" * 500 + "1", "nested"),
        ("y = 1" + " + 1" * 5000, "characters"),
        ("y = (2 [km])**999", "is not a unit"),
        ("y = 1e-400*1e300*1e100", "too small"),
        ("y = __import__('os').getcwd()", "cannot read"),
    ],
)
def test_a_formula_past_a_limit_is_refused(text, said):
    assert said in refusal(keelbook.formula, text)


def test_a_rule_file_names_only_keelbooks_own_solvers(write):
    rule = write("r.toml", '[solver.s]\nfunction = "os.system"\ngives.y = {}')
    assert 'no solvers "os"' in refusal(keelbook.calc, rule)
