"""Templates of calls, in which `{a|b}` gives one call for each choice."""

import re


def expand(template: str) -> list[str]:
    match = re.search(r"\{([^{}]*\|[^{}]*)\}", template)
    if not match:
        return [template]
    before, after = template[: match.start()], template[match.end() :]
    return [call for choice in match[1].split("|") for call in expand(before + choice + after)]
