"""Public experiments: what they are and whom to credit. Only `download` uses the network."""

import hashlib
import os
import shutil
import sys
import tempfile
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sfm_teach._checks import known
from sfm_teach._geometry import as_segments
from sfm_teach.data._read import read_trajectories
from sfm_teach.data._source import MissingFileError
from sfm_teach.trajectories import Trajectories

_HOST = "https://raw.githubusercontent.com/PedestrianDynamics/"
_PEDPY = "PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/notebooks/demo-data/"
_SUBAIH = (
    "SingleFileMovementAnalysis/db3609f7228acd1c2193058d200def1f134db2d7/notebooks/demo_data/"
    "genderMixedAlternating_palestine_subaih2019/traj/00_raw/"
)
_ARCHIVE = "Data: Pedestrian Dynamics Data Archive, Forschungszentrum Jülich, IAS-7"


@dataclass(frozen=True)
class Experiment:
    title: str
    authors: str
    doi: str
    file: str  # its place in the data folder
    origin: str  # its folder on the host, at a fixed commit
    size: int
    sha256: str
    unit: str
    fps: float
    area: tuple[float, float, float, float]  # where to measure: x0, y0, x1, y1 in m
    steady: tuple[float, float]  # when to measure, in s
    walls: Any = ()  # unless the file has its own
    side_view: bool = False  # the file's y is the height of the head
    two_way: bool = False

    @property
    def credit(self) -> str:
        return f"{_ARCHIVE}, doi:{self.doi} ({self.authors})."


def _single_file(people: int, size: int, steady: tuple[float, float], sha256: str) -> Experiment:
    return Experiment(
        f"{people} people in single file on a 17.3 m oval, of which 3.14 m are measured",
        "Subaih et al., Palestine",
        "10.34735/ped.2018.5",
        f"single_file/UX_{people}_1.txt",
        _SUBAIH,
        size,
        sha256,
        unit="m",
        fps=25,
        area=(0, -0.5, 3.14, 0.5),
        steady=steady,
        side_view=True,
    )


def _corridor(entrance: int, exit: int, size: int, steady: tuple[float, float], sha256: str) -> Experiment:
    return Experiment(
        f"One-way flow in a 1.8 m corridor, with a {entrance / 100:g} m entrance and a {exit / 100:g} m exit",
        "Hermes project, Düsseldorf 2009",
        "10.34735/ped.2009.14",
        f"unidirectional/uo-{entrance:03}-180-{exit}.txt",
        _PEDPY + "uni-directional/",
        size,
        sha256,
        unit="cm",
        fps=16,
        area=(0, -2, 1.8, 0),
        steady=steady,
        walls=[((0, -4), (0, 4)), ((1.8, -4), (1.8, 4))],
    )


EXPERIMENTS = {
    "single_file_14": _single_file(
        14, 181608, (10, 76), "93e23a59ccfc320a32308026a9b7b78f659141e0e952b090dcca1043bcbe6d7a"
    ),
    "single_file_20": _single_file(
        20, 452206, (10, 138), "4d93c608e698574050c4578bce21956c125eec1fce21e7b868302ffae22ee99c"
    ),
    "single_file_24": _single_file(
        24, 629827, (10, 172), "a11edf3addbbbed6cb325bf906067085e2166f45bf766d9310320886124fda60"
    ),
    "single_file_30": _single_file(
        30, 1021787, (10, 220), "4b2041625efd691be90f165c5280b2c815c434052c59a60bd2df4b67cc646b07"
    ),
    "corridor_sparse": _corridor(
        50, 180, 299962, (13.2, 50), "444cf174d1023050f436ed2192eb32ee79397bafee4ac752c2af7bb2472ccc17"
    ),
    "corridor_busy": _corridor(
        100, 180, 676481, (12.5, 49.4), "c295b33f9ea632b1f01b99e0db76ef111d16db7e9423f35be9dffc64e8a7c47f"
    ),
    "corridor_dense": _corridor(
        180, 120, 1747801, (18.75, 68.7), "8c2dc7c275246abd67576ead1c98edb0a01eb12b8074f7042cd5d3ab88c4089b"
    ),
    "counterflow": Experiment(
        "Two streams, 480 people in all, in a 4 m corridor",
        "BaSiGo project, Düsseldorf 2013",
        "10.34735/ped.2013.5",
        "bidirectional/bi_corr_400_b_03.txt",
        _PEDPY + "bi-directional/",
        3490381,
        "e7c2b70c231f206897439187e8ad0255ebd10605fd311401102801b686c7d463",
        unit="cm",
        fps=25,
        area=(-2, 0, 2, 4),
        steady=(20, 120),
        walls=[((-6, 0), (5, 0)), ((-6, 4), (5, 4))],  # as far as the tracks go: the real ends are not stated
        two_way=True,
    ),
    "bottleneck": Experiment(
        "46 pupils leave through a 0.8 m opening",
        "Seyfried, Boltes and Schadschneider, Wuppertal 2014",
        "10.34735/ped.2014.1",
        "bottleneck/00_01a.h5",
        _PEDPY + "single_file/",
        1243184,
        "6ec4a799b921a6fd3048d4cdb8d1971e468a4693ac669b9ab8bf1904ac02ab08",
        unit="m",
        fps=25,
        area=(-0.5, 0.5, 0.5, 1.5),
        steady=(18, 32),
    ),
}


def folder() -> Path:
    """Where the experiments are kept: the folder that SFM_TEACH_DATA names, or else the user's cache."""
    if named := os.environ.get("SFM_TEACH_DATA"):
        return Path(named).expanduser()
    import pooch

    return pooch.os_cache("sfm_teach")


def available(*names: str) -> bool:
    """Whether these experiments, or all of them, are on this computer and intact."""
    return all(_intact(experiment) for experiment in _chosen(names).values())


def catalogue() -> pd.DataFrame:
    """One row per experiment, by name."""
    rows = [
        (e.title, e.unit, e.fps, round(e.size / 1e6, 1), _intact(e), e.file, e.credit)
        for e in EXPERIMENTS.values()
    ]
    columns = ["title", "unit", "fps", "MB", "available", "file", "credit"]
    return pd.DataFrame(rows, pd.Index(EXPERIMENTS, name="name"), columns)


def load(name: str) -> Trajectories:
    """An experiment from this computer, with its walls. Nothing is downloaded.

    Its `info` has the title, the credit, the `area` in which to measure, and the `steady` span of time.
    """
    experiment = _chosen((name,))[name]
    path = folder() / experiment.file
    remedy = "Run `sfm-teach data` or sfm.data.download(), or set SFM_TEACH_DATA to a folder that holds it."
    if not path.is_file():
        raise MissingFileError(f"The experiment {name!r} is not at {path}. {remedy}")
    if not os.access(path, os.R_OK):
        raise ValueError(f"You may not read {path}. Ask its owner to run: chmod -R a+rX {folder()}")
    if not _intact(experiment):
        raise ValueError(f"{path} differs from the published file. {remedy}")
    run = read_trajectories(path, fps=experiment.fps, unit=experiment.unit)
    x0, y0, x1, y1 = experiment.area
    run.info |= {"title": experiment.title, "credit": experiment.credit, "steady": list(experiment.steady)}
    run.info["area"] = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
    if experiment.walls:
        run.walls = as_segments(experiment.walls)
    if experiment.side_view:
        run.extra["z"] = run.position[:, 1].copy()
        run.position[:, 1] = run.velocity[:, 1] = 0
    if experiment.two_way:
        run.extra["group"] = (np.bincount(run.id, run.velocity[:, 0]) < 0)[run.id].astype(np.int64)
        run.info["groups"] = ["to the right", "to the left"]
    return run


def download(*names: str) -> bool:
    """Fetch these experiments, or all of them, saying what happens. Returns whether it succeeded.

    A file is kept only if its SHA-256 is the published one. SFM_TEACH_MIRROR may give the address of a copy
    of the data folder, to use in place of GitHub.
    """
    return fetch_all(_chosen(names), _print)


def _print(text: str) -> None:
    """On a console that has no ü, Jülich becomes Julich."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeError:
        bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
        text = bare.encode(encoding, "replace").decode(encoding)
    print(text, end="", flush=True)


def fetch_all(chosen: dict[str, Experiment], say: Callable[[str], None]) -> bool:
    say(f"Experiments are kept in {folder()}\n")
    failed, hopeless = [], False
    for name, experiment in chosen.items():
        if _intact(experiment):
            say(f"  {name}: already here\n")
            continue
        say(f"  {name}: {experiment.size / 1e6:.1f} MB ... ")
        problem, hopeless = ("not tried", True) if hopeless else _fetch(experiment)
        say(f"{problem or 'done'}\n")
        if problem:
            failed.append(name)
    credits = dict.fromkeys(experiment.credit for experiment in chosen.values())
    say("Please credit:\n" + "".join(f"  {credit}\n" for credit in credits))
    if failed:
        say(
            f"Could not download {', '.join(failed)}. Try again later, or set SFM_TEACH_DATA to a folder "
            "that holds the files. The lessons also run without them.\n"
        )
    return not failed


def _fetch(experiment: Experiment) -> tuple[str, bool]:
    """What went wrong, if anything, and whether it is pointless to try for more."""
    import pooch
    import requests

    mirror = os.environ.get("SFM_TEACH_MIRROR")
    path = folder() / experiment.file
    url = f"{mirror.rstrip('/')}/{experiment.file}" if mirror else _HOST + experiment.origin + path.name
    logger = pooch.get_logger()
    quiet, logger.disabled = logger.disabled, True  # we say the same, more briefly
    try:
        downloader = pooch.HTTPDownloader(timeout=20, chunk_size=65536)
        path.parent.mkdir(parents=True, exist_ok=True)
        # Pooch makes files that only their owner can read. A copy follows the umask.
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            checksum = f"sha256:{experiment.sha256}"
            private = pooch.retrieve(url, checksum, "private", scratch, downloader=downloader)
            os.replace(shutil.copyfile(private, Path(scratch, "shared")), path)
    except requests.HTTPError as error:
        return f"the server refused ({error})", False
    except (requests.ConnectionError, requests.Timeout):
        return f"no answer from {url}", True
    except requests.exceptions.ChunkedEncodingError:
        return "the transfer broke off", False
    except requests.RequestException as error:
        return f"cannot ask for {url} ({type(error).__name__})", True
    except OSError as error:
        return f"cannot write to {path.parent} ({type(error).__name__})", True
    except ValueError:
        return "what arrived is not the published file (wrong SHA-256), and was discarded", False
    finally:
        logger.disabled = quiet
    return "", False


def _chosen(names: tuple[str, ...]) -> dict[str, Experiment]:
    known(names, EXPERIMENTS, "experiment")
    return {name: EXPERIMENTS[name] for name in names or EXPERIMENTS}


def _intact(experiment: Experiment) -> bool:
    path = folder() / experiment.file
    try:
        sized = path.stat().st_size == experiment.size
        return sized and hashlib.sha256(path.read_bytes()).hexdigest() == experiment.sha256
    except OSError:
        return False
