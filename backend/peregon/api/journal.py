"""The journal and its replay."""

from peregon.api.filing import district_router

router = district_router("journal")
