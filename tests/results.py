"""The checks of a result's first section by name, and what the whole result leaves unchecked."""


def verdicts(result):
    return {check.name: check.verdict for check in result.record.sections[0].checks}


def outcomes(result):
    return {check.name: check.outcome for check in result.record.sections[0].checks}


def failed(result):
    return {name for name, verdict in verdicts(result).items() if verdict == "fail"}


def unchecked(result):
    return {each.name for each in result.unchecked}
