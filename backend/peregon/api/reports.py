"""Reports and exports."""

from peregon.api.filing import district_router

router = district_router("reports")
