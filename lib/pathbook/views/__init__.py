"""The kit that every widget is written with; docs/widgets.md is its manual.

Each paper's widgets are in a subpackage, and use nothing but this kit and other public names.
"""

from pathbook._numbers import show
from pathbook.views._check import check_installation
from pathbook.views._code import Code
from pathbook.views._controls import EPSILONS, choice, picks, slider, text, toggle, unseen
from pathbook.views._film import Film, Option, Question, Run, play, record
from pathbook.views._hunt import Claim, hunt
from pathbook.views._network import Network
from pathbook.views._own import Job, Paper, in_full
from pathbook.views._own._panel import OwnNetwork
from pathbook.views._panel import Panel
from pathbook.views._source import source
from pathbook.views._stage import Kept, Picture
from pathbook.views._style import (
    BEST,
    BOUND,
    CURRENT,
    FAINT,
    INK,
    LEGEND_HEIGHT,
    OPTIMUM,
    PLAIN,
    REJECTED,
    SMALL,
    WIDTH,
    Role,
    chain,
    counted,
    legend,
    log_axis,
    loosen,
    place,
    plot,
    power,
    split,
)
from pathbook.views._touch import Click, Place, answer, box, dot, sample, stretch, touch

__all__ = [
    "BEST",
    "BOUND",
    "CURRENT",
    "EPSILONS",
    "FAINT",
    "INK",
    "LEGEND_HEIGHT",
    "OPTIMUM",
    "PLAIN",
    "REJECTED",
    "SMALL",
    "WIDTH",
    "Claim",
    "Click",
    "Code",
    "Film",
    "Job",
    "Kept",
    "Network",
    "Option",
    "OwnNetwork",
    "Panel",
    "Paper",
    "Picture",
    "Place",
    "Question",
    "Role",
    "Run",
    "answer",
    "box",
    "chain",
    "check_installation",
    "choice",
    "counted",
    "dot",
    "hunt",
    "in_full",
    "legend",
    "log_axis",
    "loosen",
    "picks",
    "place",
    "play",
    "plot",
    "power",
    "record",
    "sample",
    "show",
    "slider",
    "source",
    "split",
    "stretch",
    "text",
    "toggle",
    "touch",
    "unseen",
]
