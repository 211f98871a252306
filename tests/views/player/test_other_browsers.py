"""The exported player in Firefox and in WebKit, which Selenium drives on a virtual screen."""

import os
import shutil
import subprocess

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

import fmteach as fm


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None and not os.environ.get("CI"):
        pytest.skip(f"{names[0]} is not installed")
    assert found, f"{names[0]} is not installed"
    return found


@pytest.fixture
def screen(monkeypatch):
    manager = program("openbox")
    command = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1280x800x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        monkeypatch.setenv("SE_OFFLINE", "true")
        with subprocess.Popen([manager], stderr=subprocess.DEVNULL) as windows:
            yield
            windows.terminate()
        server.terminate()


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr", "firefox")
    return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver")))


def webkit():
    service = webdriver.WebKitGTKService(program("WebKitWebDriver"))
    return webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service)


@pytest.mark.slow
@pytest.mark.parametrize("start_browser", [firefox, webkit])
def test_it_steps_switches_layout_and_goes_full_screen(start_browser, screen, tmp_path):
    (page,) = fm.slides("five-cell", tmp_path / "player.html")
    with start_browser() as browser:
        wait = WebDriverWait(browser, 60)

        def press(name):
            wait.until(lambda _: browser.find_element(By.XPATH, f"//button[.='{name}']")).click()

        def wait_for(expression):
            wait.until(lambda _: browser.execute_script(f"return Boolean({expression})"))

        def left_of(cell):
            return f"document.querySelector('g[data-cell={cell}]').getBoundingClientRect().left"

        browser.get(page.as_uri())
        press("Next")
        wait_for("document.body.innerText.includes('b has the highest gain, 2')")
        wait_for(f"{left_of('e')} < {left_of('b')}")
        press("Sides")
        wait_for(f"{left_of('b')} + 100 < {left_of('e')}")  # Only b is on side A now.
        press("Lecture")
        wait_for("document.fullscreenElement?.matches('.fm-player')")
        wait_for("innerWidth == screen.width")
