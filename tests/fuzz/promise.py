"""What every reader promises: a value, or one readable line that names the file."""

import json
import logging
from contextlib import contextmanager

import yardopt
from yardopt import InputError
from yardopt.formats.json_text import json_text

LONGEST_MESSAGE = 1000


def assert_readable(message):
    assert message.isprintable(), ascii(message[:LONGEST_MESSAGE])
    assert len(message) <= LONGEST_MESSAGE, message[:LONGEST_MESSAGE]


class _ReadableNotices(logging.Handler):
    def emit(self, record):
        assert_readable(record.getMessage())


@contextmanager
def _notices_judged():
    log, handler = logging.getLogger("yardopt"), _ReadableNotices()
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


def value_or_refusal(reading, *files):
    """None after a sound refusal, which starts with one of the files."""
    try:
        with _notices_judged():
            return reading()
    except InputError as error:
        assert_readable(str(error))
        assert str(error).startswith(tuple(map(str, files))), str(error)
        return None


def assert_judged(instance, plan):
    verdict = yardopt.check(instance, plan)
    assert verdict.valid == (verdict.objective is not None)
    json.dumps(verdict.to_dict(), allow_nan=False)


def assert_usable(instance, plan):
    """An instance that was accepted can be saved, read again, and held against a plan."""
    saved = json_text(instance.to_dict()).encode()
    assert type(instance).from_dict(json.loads(saved)) == instance
    assert_judged(instance, plan)


def assert_instance_or_refusal(path, plan, *other_files, **options):
    """`plan` is the sample's. It is not used if the file has become one of another problem."""
    instance = value_or_refusal(lambda: yardopt.read(path, **options), path, *other_files)
    if instance is not None and instance.problem == plan["problem"]:
        assert_usable(instance, plan)


def assert_plan_or_refusal(path, instance, **options):
    plan = value_or_refusal(lambda: yardopt.read_plan(path, instance, **options), path)
    if plan is not None:
        assert_judged(instance, plan)
