"""Running a stability method from plain rows, and reading its answers."""

import keelbook


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def run(method, given, **options):
    return keelbook.calc(f"stability.{method}", given, **options)


def checks(result):
    made = (each for part in result.record.walk() for each in part.checks)
    return [each for each in made if each.verdict in ("pass", "fail")]


def met(result):
    return {each.name: each.verdict == "pass" for each in checks(result)}
