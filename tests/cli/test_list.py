"""The list shows the jobs that a user would start, and the parts on request."""

import re
import tomllib

from keelbook.base.resources import FORMULAS
from keelbook.rules.contents import builtin_contents
from keelbook.rules.index import builtin_files
from support import run


def ids(text):
    return re.findall(r"^  (\w+\.\w+) ", text, re.MULTILINE)


def test_jobs_stand_under_their_field_with_purpose_and_edition():
    (field,) = [part for part in run("list").out.split("\n\n") if part.startswith("Subsea")]
    assert re.search(r"pipeline\.wall +Size the wall", field)
    assert "R 412-81" in field
    assert "Подводные трубопроводы" in run("list", "--lang", "ru").out


def test_all_adds_the_parts():
    jobs, every = ids(run("list").out), ids(run("list", "--all").out)
    assert sorted(every) == sorted(builtin_files())
    assert {"hull.girder", "stability.booklet"} < set(jobs) < set(every)
    assert f"adds the {len(every) - len(jobs)} parts" in run("list").out


def test_own_methods_come_first_even_without_a_purpose(tmp_path):
    path = tmp_path / "bolts.toml"
    path.write_text('[method]\ntitle = "Bolts"\n[formula.n]\nexpr = "4"\n')
    assert run("list", "--rules", path).out.startswith("Your own methods\n  bolts  Bolts\n")


def test_each_job_has_a_titled_field_an_edition_and_a_purpose_in_both_languages():
    fields = tomllib.loads((FORMULAS / "fields.toml").read_text(encoding="utf-8"))
    jobs = [each for each in builtin_contents() if each.is_job]
    assert {each.field for each in jobs} <= set(fields), "see formulas/fields.toml"
    assert [each.id for each in jobs if not (each.edition.ru and each.purpose.ru)] == []


def test_a_job_shows_the_edition_that_its_checks_follow():
    editions = {each.id: each.edition.en for each in builtin_contents()}
    assert editions["stability.booklet"] == "RS Rules, Part IV, 2024"
    assert editions["subdivision.from_lines"] == "RS Rules, Part V, 2020 / 2024"
    assert editions["operations.turning"] == "lecture course"
