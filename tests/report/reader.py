"""A reader of the report, in headless Chromium."""

import json

from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait


class Report:
    def __init__(self, browser, path):
        self.browser, self.address = browser, path.as_uri()
        browser.get("about:blank")
        browser.get_log("performance")  # forget the browser's own start page
        browser.get(self.address)
        self.settle()

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.browser.execute_script(script, selector)

    def until(self, condition):
        return WebDriverWait(self.browser, 20, 0.02).until(lambda _: condition())

    def settle(self):
        self.until(lambda: not self.texts("[aria-busy=true]"))

    def click(self, path):
        element = self.browser.find_element("xpath", path)
        self.centre(element).click().perform()
        self.settle()

    def open(self, name):
        self.click(f"//table[@id='summary']//td[.='{name}']")

    def centre(self, element):
        """Start some actions with the pointer on the middle of an element."""
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        return ActionChains(self.browser, duration=0).move_to_element(element)

    def names(self):
        return self.texts("#summary tbody tr:not([hidden]) td:first-child")

    def assert_quiet(self):
        assert self.browser.get_log("browser") == []
        events = [
            json.loads(row["message"])["message"] for row in self.browser.get_log("performance")
        ]
        asked = {e["params"]["request"]["url"] for e in events if "request" in e["params"]}
        assert {url for url in asked if not url.startswith("data:")} == {self.address}
