"""Where one centre tells another that it has taken its district."""

from secrets import compare_digest

from fastapi import APIRouter, HTTPException, Request

from peregon.api.access import TheCentre
from peregon.centre.succession import PATH

router = APIRouter(include_in_schema=False)


@router.post(PATH, status_code=204)
async def give_way(request: Request, centre: TheCentre) -> None:
    """The credential is the secret that this centre left in the database when it took over."""
    given = request.headers.get("authorization", "").encode()
    for runner in centre.runners.values():
        if runner.epoch and compare_digest(given, f"Bearer {runner.tenure.secret}".encode()):
            runner.tenure.depose()
            return
    raise HTTPException(401, "this token is not known", {"WWW-Authenticate": "Bearer"})
