"""A suite that mixes problems, with their real methods."""

import pandas as pd

from tests.bench.support import bench, write_suite

INSTANCES = """
[[instances]]
generate = "unloading"
group = "off"
settings = [{ tasks = 4 }]

[[instances]]
generate = "loading"
group = "on"
seeds = [1, 2]
name = "{containers}/{seed}"
settings = [{ containers = 6 }]
"""
NEVER_BEHIND = (
    '[[targets]]\nfigure = "behind"\nvariant = "ga"\nagainst = "sbb"\ngroups = ["on"]\nat_most = 0\n'
)


def test_each_problem_is_run_audited_and_reported(tmp_path):
    top = 'show_parts = true\nt_tests_against = "ga"\noptions = { iterations = 5, warm_start = false }'
    suite = write_suite(
        tmp_path, "ga", "sbb", top=top, instances=INSTANCES, end=f'groups = ["on"]\n{NEVER_BEHIND}'
    )
    assert bench(suite, "--jobs", "1") == 0
    runs = pd.read_csv(tmp_path / "out/trial/runs.csv")
    assert runs["problem"].tolist() == ["unloading"] + ["loading"] * 4
    assert runs["instance"].tolist()[1::2] == ["6/1", "6/2"]
    assert set(runs["status"]) == {"feasible"}
    assert runs["part_last_quay_cycle"][1:].tolist() == runs["objective"][1:].tolist()
    for report in ("summary.md", "report.html"):
        text = (tmp_path / "out/trial" / report).read_text()
        assert "Parts of the objective" in text
        assert "t-tests against ga" in text and "0 of 2 instances" in text and "Targets met: 1 of 1" in text


def test_a_method_of_another_problem_is_told_to_keep_to_its_groups(tmp_path, capsys):
    assert bench(write_suite(tmp_path, "sbb", instances=INSTANCES)) == 2
    assert "sbb is a method of loading, but the group 'off' holds unloading" in capsys.readouterr().err
