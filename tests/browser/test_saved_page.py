from lab import View, expect

import sfm_teach as sfm

MARKUP = "</script></title><img src=x onerror='window.hit=1'> {title} <!--"


def test_the_page_plays_offline_and_its_labels_stay_text(browser, tmp_path):
    run = sfm.Simulation(sfm.scenes.counterflow(length=20, width=4), sfm.models.capelle_2018()).run(3)
    run.info["groups"] = [MARKUP, "b"]
    file = sfm.film({MARKUP: run}, tmp_path / "lanes.html", title=MARKUP)
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(file.as_uri())
    view = View(page.locator(".sfm-viewer"))
    start = view.pixels()
    view.press("Step")
    view.until(lambda: view.time() == 0.1)
    view.press("Play")
    view.until(lambda: view.time() == 3 and not view.playing())
    assert view.pixels() != start
    view.press("Reset")
    view.until(lambda: view.pixels() == start)
    expect(page.locator(".sfm-title")).to_have_text(MARKUP)
    assert page.title() == MARKUP
    assert page.evaluate("window.hit") is None
    assert requests == [file.as_uri()]
    page.close()
