from concurrent.futures import ThreadPoolExecutor

import pytest

ROUTE = {"type": "set_route", "route": "a:Н-IП"}
HOSTILE = {"type": "set_route", "start": "a:Ч", "end": "a:IП"}


def commands_in(server):
    return [row for row in server.journal() if row.kind == "command"]


def test_a_command_goes_to_its_post_and_is_followed_to_the_end(server):
    post, client = server.post("a"), server.client("integrator", name="АСУ")

    answer = client.post("/commands", json=ROUTE)

    telecontrol, command_id = post.hear(), answer.json()["id"]
    assert (answer.status_code, answer.json()["status"]) == (202, "sent")
    assert (telecontrol["type"], telecontrol["id"]) == ("telecontrol", command_id)
    assert telecontrol["command"] == ROUTE | {"start": "a:Н", "end": "a:IП"}
    post.send({"type": "result", "id": command_id, "status": "accepted"})
    post.report({"a:Н": {"aspect": "yellow"}})
    assert client.get(f"/commands/{command_id}").json()["status"] == "done"
    assert [row.author for row in commands_in(server)] == ["АСУ"]


def test_a_refusal_is_a_problem_document_that_names_the_route_in_the_way(server):
    server.post("a")
    client = server.client("dispatcher")
    client.post("/commands", json=ROUTE)

    answer = client.post("/commands", json=HOSTILE)

    assert (answer.status_code, answer.headers["content-type"]) == (409, "application/problem+json")
    (refusal,) = answer.json()["refusals"]
    assert (refusal["code"], refusal["route"]) == ("hostile_route", "a:Н-IП")
    assert client.get(f"/commands/{answer.json()['id']}").json()["status"] == "refused"


def test_a_dry_run_only_checks(server):
    client = server.client("dispatcher")
    assert client.post("/commands?dry_run=true", json=ROUTE).status_code == 409

    server.post("a")
    for command in (ROUTE, HOSTILE):
        assert client.post("/commands?dry_run=true", json=command).status_code == 200
    assert commands_in(server) == []


def test_a_command_that_was_held_up_is_not_carried_out(server):
    server.post("a")

    late = server.client("dispatcher").post("/commands?not_after=2020-01-01T00:00:00Z", json=ROUTE)

    assert (late.status_code, commands_in(server)) == (408, [])


def test_of_hostile_commands_at_one_moment_exactly_one_wins(server):
    server.post("a")
    client = server.client("dispatcher")

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda c: client.post("/commands", json=c), [ROUTE, HOSTILE] * 4))

    assert sorted(answer.status_code for answer in answers) == [202] + [409] * 7


def test_retries_with_one_key_make_one_command(server):
    server.post("a")
    client = server.client("integrator")

    def send(command=ROUTE):
        return client.post("/commands", json=command, headers={"Idempotency-Key": "k1"})

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(send, [ROUTE] * 6))

    assert len({(answer.status_code, answer.json()["id"]) for answer in answers}) == 1
    assert len(commands_in(server)) == 1
    assert send(HOSTILE).status_code == 422


def test_a_bad_command_gets_a_clear_error_and_changes_nothing(server):
    server.post("a")
    client = server.client("dispatcher")
    as_json = {"Content-Type": "application/json"}
    for request, status, cause in [
        ({"json": {"type": "fly"}}, 422, "'set_route'"),
        ({"json": {"type": "set_route"}}, 422, "give 'route', or both"),
        ({"json": ROUTE | {"force": True}}, 422, "force"),
        ({"json": ROUTE | {"route": "z:Н-IП"}}, 422, "there is no route 'z:Н-IП'"),
        ({"json": ROUTE | {"route": "\x00"}}, 422, "route"),
        ({"json": {"type": "throw_switch", "switch": "a:Н", "position": "plus"}}, 422, "no switch"),
        ({"json": {"type": "set_train_number", "train": "t", "number": "=1"}}, 422, "number"),
        ({"json": [ROUTE]}, 422, "body"),
        ({"content": '{"type": "\\ud800"}', "headers": as_json}, 422, "body"),
        ({"content": "{", "headers": as_json}, 422, "JSON"),
        ({"content": b"\xff", "headers": as_json}, 400, "body"),
        ({"data": ROUTE}, 415, "Content-Type"),
        ({"json": ROUTE | {"route": "x" * 100_000}}, 413, "at most"),
    ]:
        answer = client.post("/commands", **request)
        assert (answer.status_code, answer.json()["status"]) == (status, status), request
        assert cause in answer.json()["detail"]

    assert commands_in(server) == []


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/commands/nothing", 404),
        ("/commands/%00", 404),
        ("/../elsewhere/state", 404),
        ("/state?at=2001-01-01T00:00:00+03:00", 404),
        ("/graph?from=yesterday", 422),
        ("/graph?from=2030-01-02T00:00:00Z&to=2030-01-01T00:00:00Z", 422),
        ("/timetable?from=0001-01-01T00:00:00Z", 422),
        ("/timetable?from=2020-01-01T00:00:00Z&to=2030-01-01T00:00:00Z", 422),
    ],
)
@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
def test_a_bad_query_is_a_problem_document(server, path, status):
    answer = server.client("viewer").get(path)

    assert (answer.status_code, answer.json()["status"]) == (status, status)
