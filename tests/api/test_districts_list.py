from peregon.store.owners import Owner


def test_districts_that_run_in_other_centres_are_listed_too(open_shift):
    shift = open_shift()
    del shift.centre.runners["loops"]  # as on a standby
    shift.centre.owners |= {"far": Owner("Far", 3, "http://b"), "closed": Owner("Closed", 1, "")}

    listed = shift.get("http://centre/api/v1/districts")

    assert [district["id"] for district in listed] == ["loops", "far"]
