"""Each paper's model, with its values. Any parameter is a keyword: `helbing_2000(relaxation_time=0.4)`.

Print a model to see its parameters.
"""

from sfm_teach.models._apero import *  # noqa: F403
from sfm_teach.models._helbing import *  # noqa: F403
from sfm_teach.models._kretz import *  # noqa: F403
from sfm_teach.models._trigo import *  # noqa: F403
