import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.people import screen

NAME = "ДСП 1/2 <b>ночь</b>"
PASSWORD = "correct horse battery"


@pytest.fixture
def admin(browser, empty_demo):
    with screen(browser) as page:
        page.request.get(empty_demo.link_for("admin"))
        page.goto(f"{empty_demo.url}/admin")
        yield page


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def sign_in(page, password):
    page.get_by_label("Имя").fill(NAME)
    page.get_by_label("Пароль").fill(password)
    press(page, "Войти")
    expect(page.locator(".tablet.live h1")).to_have_text("Боровинка")


def test_a_user_is_made_then_signed_out_by_a_new_password_and_by_revoking(
    admin, browser, empty_demo
):
    dialog, row = admin.get_by_role("dialog"), admin.get_by_role("row").filter(has_text=NAME)
    press(admin, "Новый пользователь")
    dialog.get_by_label("Имя").fill(NAME)
    dialog.get_by_role("combobox").select_option("duty_officer")
    dialog.get_by_label("Боровинка").check()
    dialog.get_by_label("Пароль").fill(PASSWORD)
    press(dialog, "Создать")
    expect(row).to_contain_text("Боровинка")

    with screen(browser) as theirs:
        theirs.goto(empty_demo.url)
        sign_in(theirs, PASSWORD)
        press(row, "Сменить пароль")
        dialog.get_by_label("Пароль").fill(PASSWORD[::-1])
        press(dialog, "Сменить пароль")
        sign_in(theirs, PASSWORD[::-1])

        press(row, "Отозвать")
        press(dialog, "Отмена")
        assert theirs.request.get(f"{empty_demo.url}/api/v1/me").ok

        press(row, "Отозвать")
        press(dialog, "Отозвать")
        expect(row).to_have_count(0)
        expect(theirs.get_by_label("Пароль")).to_be_visible()


def test_a_token_is_shown_once_and_works_until_it_is_revoked(admin, empty_demo):
    dialog, row = admin.get_by_role("dialog"), admin.get_by_role("row").filter(has_text="АСОУП")
    press(admin, "Новый токен")
    dialog.get_by_label("Имя").fill("АСОУП")
    dialog.get_by_role("combobox").select_option("integrator")
    dialog.get_by_label("Журавли").check()
    press(dialog, "Создать")
    token = dialog.locator("code").inner_text()
    press(dialog, "Токен сохранён")

    def ask():
        headers = {"Authorization": f"Bearer {token}"}
        return httpx.get(f"{empty_demo.url}/api/v1/me", headers=headers, trust_env=False)

    assert ask().json()["stations"] == ["zhuravli"]
    expect(admin.locator("body")).not_to_contain_text(token)
    press(row, "Отозвать")
    press(dialog, "Отозвать")
    expect(row).to_have_count(0)
    assert ask().status_code == 401


def test_the_page_is_closed_to_a_dispatcher(page, empty_demo):
    page.request.get(empty_demo.link_for("dispatcher"))
    page.goto(f"{empty_demo.url}/admin")
    expect(page.get_by_role("alert")).to_contain_text("только администратор")
