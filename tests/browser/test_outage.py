import os
import signal

import pytest
from playwright.sync_api import expect


def refuses_on_the_spot(desk, station):
    expect(desk.banner).to_be_visible()
    desk.click(f"{station}:Н", f"{station}:IП")
    expect(desk.refusal).to_contain_text("не передана")


def recovers_with_nothing_sent(desk, station):
    desk.wait_until_live()
    expect(desk.banner).to_have_count(0)
    # A later command has been there and back, so an earlier one would have shown by now.
    desk.click(f"{station}:Ч", f"{station}:2П")
    desk.expect_section(f"{station}:2П", "locked")
    desk.expect_section(f"{station}:IП", "free")
    assert len(desk.commands_sent) == 1


def test_a_click_while_the_centre_is_down_is_never_sent(desk):
    desk.centre.stop()
    try:
        refuses_on_the_spot(desk, "borovinka")
    finally:
        desk.centre.start()
    recovers_with_nothing_sent(desk, "borovinka")


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs a way to freeze a process")
def test_a_socket_that_dies_without_closing_is_noticed(desk):
    os.kill(desk.centre.process.pid, signal.SIGSTOP)
    try:
        refuses_on_the_spot(desk, "zhuravli")
    finally:
        os.kill(desk.centre.process.pid, signal.SIGCONT)
    recovers_with_nothing_sent(desk, "zhuravli")


def test_a_sign_in_that_has_lapsed_leads_to_the_form(desk, page):
    page.context.clear_cookies()
    page.evaluate("dispatchEvent(new Event('offline'))")

    page.wait_for_url("**/sign-in?*")
    expect(page.get_by_label("Пароль")).to_be_visible()
