"""A protocol in Python does what the same rules do in C++."""

import json
import random

import pytest

import sleepysim

pytestmark = pytest.mark.filterwarnings("ignore")


def random_script(seed):
    draw = random.Random(seed)
    parties = draw.randint(3, 9)

    def some(among, chance=0.5):
        return [party for party in among if draw.random() < chance]

    everyone = range(parties)
    corrupt = draw.sample(everyone, draw.randint(1, parties // 2))

    def made_up(kind, value):
        inner = {"vote": "echo", "forward": "vote"}.get(kind)
        signers = [0] if kind == "echo" else some(corrupt, 0.8) or corrupt
        carry = {"carry": [made_up(inner, value)]} if inner else {}
        return {"from": signers, "kind": kind, "value": value, **carry}

    kinds = ["decided"] + (["echo", "vote", "forward"] if 0 in corrupt else [])
    return {
        "protocol": "bb2",
        "parties": parties,
        "seed": seed,
        "network": {"model": "lockstep"},
        "adversary": {
            "corrupt": corrupt,
            "awake": {round: some(everyone, 0.8) for round in range(6)},
            "personas": [
                {"parties": corrupt, "input": value, "to": {r: some(everyone) for r in range(4)}}
                for value in some((0, 1), 0.7)
            ],
            "send": [
                {"round": draw.randint(0, 3), "to": some(everyone), **made_up(kind, value)}
                for kind in kinds
                for value in some((0, 1))
            ],
        },
    }


def test_bb2_decides_alike_on_a_thousand_random_scripts(tmp_path, program, examples):
    outcomes = set()
    for seed in range(1000):
        scenario = random_script(seed)
        result = sleepysim.run(scenario)
        decisions = [
            {"parties": party["id"], **party["decision"]}
            for party in result["parties"]
            if party["decision"]
        ]
        # Where termination holds, every correct party has a decision here.
        assert result["properties"]["termination"] == "holds"
        scenario["expect"] = {**result["properties"], "decisions": decisions}
        (tmp_path / f"{seed}.json").write_text(json.dumps(scenario))
        outcomes |= {(each["value"], each["round"]) for each in decisions}
        outcomes.add(result["properties"]["agreement"])
    assert {(0, 2), (1, 2), (1, 3), (None, 7), "holds", "violated"} <= outcomes

    files = [f"{seed}.json" for seed in range(1000)]
    loaded = ["--load", examples / "bb2.py", "--protocol", "bb2-python"]
    verified = program("verify", *files, *loaded)
    assert verified.returncode == 0, verified.stdout[-2000:]
    assert "1,000 passed" in verified.stdout or "1000 passed" in verified.stdout


@pytest.mark.parametrize(
    "network",
    [{"delta": 9, "delays": "random"}, {"platform": "world"}, {"model": "flow"}],
)
def test_bracha_runs_alike_on_actors(examples, network):
    sleepysim.load(examples / "bracha.py")
    adversary = {"corrupt": [0, 1], "strategy": "two-faces"}
    scenario = {"parties": 5, "network": network, "adversary": adversary}
    python, cpp = (
        sleepysim.run({**scenario, "protocol": name}) for name in ("bracha-python", "bracha")
    )
    assert python["parties"] == cpp["parties"]
    assert python["traffic"] == cpp["traffic"]
    assert any(party["decision"] for party in python["parties"])


@pytest.mark.parametrize("strategy", ["silent", "random", "equivocate"])
@pytest.mark.parametrize("slots", [{}, {"slots": 9}])
def test_actors_give_what_lockstep_gives(examples, strategy, slots):
    """An instant has several turns of each party here, and no party may come in between."""
    sleepysim.load(examples / "../../labs/solutions/6-timeouts/views.py")
    sleepysim.load(examples / "bb2.py")
    for name in ("views", "bb2-python"):
        adversary = {"corrupt": [5, 6], "strategy": strategy}
        scenario = {"protocol": name, "parties": 7, "adversary": adversary, **slots}
        actors, loop = (sleepysim.run(scenario, model=model) for model in ("bounded", "lockstep"))
        for party in actors["parties"]:
            (party["decision"] or {}).pop("ticks", None)
        assert actors["parties"] == loop["parties"]
        assert actors["traffic"] == loop["traffic"]
        assert actors.ok and actors["traffic"]["deliveries"] > 0


def test_a_chain_grows_alike_while_its_history_is_freed(examples):
    sleepysim.load(examples / "race.py")
    scenario = {"slots": 400, "options": {"kappa": 3, "block_chance": 0.02}}
    python, cpp = (
        sleepysim.run({**scenario, "protocol": name})["chain"]
        for name in ("race-python", "longest-chain")
    )
    assert python == cpp
    assert python["confirmed"] > 100


def test_the_search_finds_the_same_attack_at_any_jobs(program, examples):
    def attack(name, jobs):
        words = ["--load", examples / "bb2.py", "--protocol", name, "--rho", "0.45"]
        found = program("search", *words, "--jobs", jobs, "--json")
        assert found.returncode == 1
        return found.stdout.replace("bb2-python", "bb2")

    assert attack("bb2-python", 1) == attack("bb2-python", 2)
    threads = program("search", "--protocol", "bb2", "--rho", "0.45", "--json")
    assert attack("bb2", 2) == threads.stdout
