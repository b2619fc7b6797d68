RELEASE = {"type": "artificial_release", "sections": ["a:1СП"], "reason": "=осмотр <b>"}


def test_a_responsible_command_needs_two_people_and_both_are_journalled(server):
    post, dispatcher = server.post("a"), server.client("dispatcher", name="Иванова")
    post.report({"a:1СП": {"locked": True}})
    assert server.client("integrator").post("/commands", json=RELEASE).status_code == 403
    assert dispatcher.post("/commands", json=RELEASE | {"reason": " "}).status_code == 422

    record = dispatcher.post("/commands", json=RELEASE).json()
    confirm, supervisor = (
        f"/commands/{record['id']}/confirm",
        server.client("supervisor", name="Петров"),
    )

    assert record["status"] == "awaiting_confirmation"
    assert dispatcher.post(confirm).status_code == 403
    assert supervisor.post(confirm).json()["status"] == "sent"
    assert post.hear()["command"] == RELEASE
    assert supervisor.post(confirm).json()["refusals"][0]["code"] == "not_waiting"
    assert supervisor.post("/commands/nothing/confirm").status_code == 404
    told = [(row.kind, row.author) for row in server.journal() if "command" in row.body]
    assert told == [("command", "Иванова"), ("confirmation", "Петров")]


def test_a_restart_keeps_alarms_blocks_modes_and_duty_but_no_waiting_command(start_server):
    server = start_server()
    post, token = server.post("a"), server.token("dispatcher")
    post.report({"a": {"fuse_blown": True}, "a:1СП": {"locked": True}})
    for command in (
        {"type": "take_duty"},
        {"type": "block", "object": "a:3П", "reason": "ремонт"},
        {"type": "shelve_alarm", "alarm": "fuse_blown:a", "minutes": 30},
        {"type": "offer_control", "station": "b"},
        {"type": "set_post_service", "post": "b", "in_service": False},
    ):
        assert server.http(token).post("/commands", json=command).status_code == 202
    server.client("duty_officer").post("/commands", json={"type": "take_control", "station": "b"})
    waiting = server.http(token).post("/commands", json=RELEASE).json()
    before = server.http(token).get("/state").json()
    server.stop()

    client = start_server().http(token)

    after = client.get("/state").json()
    for table in ("alarms", "blocks", "stations", "duty"):
        assert after[table] == before[table]
    assert (after["stations"]["b"]["mode"], after["posts"]["b"]["in_service"]) == (
        "seasonal",
        False,
    )
    assert client.get(f"/commands/{waiting['id']}").json()["status"] in ("refused", "timed_out")


def test_measurements_make_a_trend_with_its_limits(server):
    post, viewer = server.post("a"), server.client("viewer")
    for volts in (26.4, 26.4, 25, 21.1):
        post.report({"a": {"battery": volts}})

    trend = viewer.get("/measurements", params={"object": "a", "name": "battery"}).json()

    assert [value for _, value in trend["points"]] == [26.4, 25, 21.1]
    assert (trend["unit"], trend["low"]) == ("V", 21.6)
    assert (
        viewer.get("/measurements", params={"object": "a:Н", "name": "current"}).status_code == 404
    )


def test_a_real_centre_has_no_training_routes(server):
    admin = server.client("admin")

    assert admin.get("/training").status_code == admin.post("/training", json={}).status_code == 404
    assert "/training" not in admin.get(f"{server.address}/openapi.json").text
