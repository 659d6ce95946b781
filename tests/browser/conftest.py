import pytest
from lab import Lab, chromium, find_chromium


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        pytest.skip("Browser tests need Chromium: put it on the PATH, or name it in SFM_TEACH_CHROMIUM.")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def lab(browser, tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture(scope="module")
def notebook(lab, browser):
    """With a second cell for `show` to fill."""
    name = lab.write("import sfm_teach as sfm", "")
    with lab.open(
        browser, name, viewport={"width": 900, "height": 1100}, device_scale_factor=2, has_touch=True
    ) as notebook:
        notebook.run(0)
        yield notebook
        assert notebook.script_errors == []


@pytest.fixture
def show(notebook):
    def show(code):
        notebook.page.evaluate(
            "code => jupyterapp.shell.currentWidget.model.cells.get(1).sharedModel.setSource(code)", code
        )
        notebook.run(1)
        assert notebook.errors() == []
        view = notebook.viewer(1)
        view.settle()
        return view

    return show
