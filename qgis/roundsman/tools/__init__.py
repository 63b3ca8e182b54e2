"""The tools of the Processing Toolbox."""

from .compare import Compare
from .give import Give
from .match import Match
from .plan import Plan
from .revise import Revise
from .streets import Streets

TOOLS = (Match, Plan, Revise, Give, Compare, Streets)
