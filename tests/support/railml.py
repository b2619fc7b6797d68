"""Small railML files, written here."""

from peregon.formats.plans import line_of
from peregon.formats.plans.sources import survey_of


def tag(_name, *children, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{_name}{written}>{''.join(children)}</{_name}>"


def imported(text):
    return line_of(survey_of(text), "plan")


def ways(line, start):
    """By the next signal, or the last section."""
    return {route.end: dict(route.switches) for route in line.routes_from[start]}


def railml2(*tracks, more="", version="2.4"):
    return tag("railml", tag("infrastructure", tag("tracks", *tracks), more), version=version)


def track(name, begin=None, end=None, *, length=1000, junctions="", signals="", elements=""):
    """An end is open, or connected to the connection named. Its own is `NAME.begin`."""

    def side(which, pos, ref):
        own = f"{name}.{which.lower()}"
        joint = tag("connection", id=own, ref=ref) if ref else tag("openEnd", id=own)
        return tag(f"track{which}", joint, id=f"{name}{which}", pos=pos)

    ends = side("Begin", 0, begin), side("End", length, end)
    return tag(
        "track",
        tag("trackTopology", *ends, tag("connections", junctions)),
        tag("trackElements", elements),
        tag("ocsElements", tag("signals", signals)),
        id=name,
    )


def signal(name, pos, direction="up", /, **more):
    return tag("signal", **{"id": name, "pos": pos, "dir": direction, "type": "main"} | more)


def branch(name, ref, orientation, course="left", **more):
    return tag("connection", id=name, ref=ref, orientation=orientation, course=course, **more)


def loop_station2(incoming="left", version="2.4", more=""):
    switches = tag("switch", branch("x", "L.begin", "outgoing"), id="P1", name="1", pos=500)
    switches += tag("switch", branch("y", "L.end", "incoming", incoming), id="P2", pos=1500)
    signals = signal("A", 400, name="Н") + signal("B", 1400) + signal("D", 1600, "down")
    main = track("M", length=2000, junctions=switches, signals=signals)
    loop = track("L", "x", "y", signals=signal("C", 900))
    return railml2(main, loop, version=version, more=more)


def railml3(elements, relations, *things, common=""):
    """`relations` is like "a1-b0 b0/c0": a dash for a way, and a stroke where there is none."""
    written = [
        tag(
            "netRelation",
            tag("elementA", ref=text[0]),
            tag("elementB", ref=text[3]),
            id=text,
            positionOnA=text[1],
            positionOnB=text[4],
            navigability="Both" if text[2] == "-" else "None",
        )
        for text in relations.split()
    ]
    nets = [e if e[0] == "<" else tag("netElement", id=e, length=1000) for e in elements]
    topology = tag("topology", tag("netElements", *nets), tag("netRelations", *written))
    return tag("railML", common, tag("infrastructure", topology, *things), version="3.2")


def spot(element, direction="normal", *children, **where):
    return tag(
        "spotLocation", *children, netElementRef=element, applicationDirection=direction, **where
    )


def signal3(name, element, direction="normal", **where):
    location = spot(element, direction, **(where or {"pos": 500}))
    return tag("signalIS", location, tag("isTrainMovementSignal"), id=name)
