"""The other browser tests fail on any violation, so this has only what they never open."""

from playwright.sync_api import expect

INJECT = """() => {
    document.body.insertAdjacentHTML("beforeend", '<p style="color: red">');
    const script = document.createElement("script");
    document.body.append(Object.assign(script, { text: "window.ran = true" }));
}"""


def test_the_api_page_works_under_the_policy_and_injected_code_does_not(
    page, empty_demo, policy_violations
):
    page.goto(f"{empty_demo.url}/docs#/health/live")
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"ok"')
    assert not policy_violations

    with page.expect_console_message(lambda message: message.text.startswith("CSP: script")):
        page.evaluate(INJECT)

    assert page.evaluate("window.ran") is None
    assert {seen.split()[1] for seen in policy_violations} == {"style-src-attr", "script-src-elem"}
    policy_violations.clear()
