import pytest

from yardopt import InputError, generate


def test_the_seed_decides_the_instance():
    assert generate("unloading", seed=3) == generate("unloading", seed=3)
    assert generate("unloading", seed=3).tasks != generate("unloading", seed=4).tasks


def test_sizes_are_as_asked_and_times_cover_the_papers_ranges():
    instance = generate("unloading", tasks=1000, cranes=4, trucks=9, bays=20)
    assert (len(instance.tasks), len(instance.cranes), instance.trucks) == (1000, 4, 9)
    assert {task.bay for task in instance.tasks} == set(range(1, 21))
    assert {task.crane_time for task in instance.tasks} == set(range(150, 191))
    assert {task.truck_time for task in instance.tasks} == set(range(50, 91))


def test_the_tasks_of_each_bay_form_one_chain():
    instance = generate("unloading", tasks=40, bays=6)
    bay = {task.id: task.bay for task in instance.tasks}
    assert all(bay[a] == bay[b] for a, b in instance.precedence)
    assert len(instance.precedence) == 40 - len(set(bay.values()))


def test_cranes_start_a_safe_distance_apart_on_a_short_vessel():
    instance = generate("unloading", tasks=1, cranes=3, safety_bays=2)
    assert [crane.start_bay for crane in instance.cranes] == [1, 4, 7]


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"tasks": 0}, "tasks: 0"), ({"tasks": 50_001}, "50000"), ({"crane": 2}, "did you mean 'cranes'")],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        generate("unloading", **settings)
