"""A refusal that is about no file or cell."""

from monitor.vocabulary.problems import Problem, Refused


def refusal(code: str, message: str) -> Refused:
    return Refused([Problem(message, code=code)])
