"""The log of registered orders."""

from peregon.api.access import Caller, Runner
from peregon.api.filing import WRITES, district_router, reading, stored_paper, writing
from peregon.api.moments import From, Moment, period
from peregon.api.problems import documented
from peregon.centre.office import Office
from peregon.centre.runner import HeldUp
from peregon.district.paperwork.order_templates import template_views
from peregon.protocol.papers.orders import OrderDraft, OrderForm, OrderView, ReadBack, TemplateView

router = district_router("orders")


@router.get("/orders")
async def orders(runner: Runner, start: From = None, to: Moment | None = None) -> list[OrderView]:
    """Those of a period, by default the last 12 hours, and older unacknowledged ones."""
    return await (await reading(runner)).orders(*period(start, to, runner.clock()))


@router.get("/orders/templates")
async def order_templates(_: Runner) -> list[TemplateView]:
    return template_views()


@router.get("/orders/{number}")
async def order(number: int, runner: Runner) -> OrderView:
    found: OrderView = await stored_paper(await reading(runner), "order", str(number))
    return found


@router.post("/orders/draft", responses=WRITES)
async def draft_order(form: OrderForm, runner: Runner, caller: Caller) -> OrderDraft:
    """The order's text and addressees, with every check made and nothing registered."""
    paperwork = runner.district.paperwork
    async with writing(runner) as office:
        cancelled, now = await _named(form, office), runner.clock()
        return paperwork.orders.draft(form, cancelled, paperwork.sign(caller, now), now)[0]


@router.post("/orders", status_code=201, responses=WRITES | documented(408))
async def issue_order(
    form: OrderForm, runner: Runner, caller: Caller, not_after: Moment | None = None
) -> OrderView:
    """Registers it under the next number, and enters the mark that it orders.

    An order that arrives later than `not_after`, by the district's clock, is not registered.
    """
    paperwork = runner.district.paperwork
    async with writing(runner) as office:
        cancelled = await _named(form, office)
        if not_after and runner.clock() > not_after.timestamp():
            raise HeldUp("the order was held up on its way, and was not registered")
        return await office.file(
            lambda o: paperwork.orders.issue(form, cancelled, paperwork.sign(caller, o.time), o),
            caller.name,
        )


@router.post("/orders/{number}/acknowledge", responses=WRITES)
async def acknowledge_order(
    number: int, form: ReadBack, runner: Runner, caller: Caller
) -> OrderView:
    """By the station's duty officer, or by the dispatcher after a spoken read-back."""
    acknowledge = runner.district.paperwork.acknowledge
    async with writing(runner) as office:
        order = await stored_paper(office, "order", str(number))
        return await office.file(lambda o: acknowledge(order, form, caller, o), caller.name)


async def _named(form: OrderForm, office: Office) -> OrderView | None:
    named: OrderView | None = await office.papers.one(
        "order", form.blanks.get("order", "").lstrip("0")
    )
    return named
