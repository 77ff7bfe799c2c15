from .common.plain_plant import example as example
from .maths.model import Model as Model
from .maths.params import Params as Params
from .maths.params import describe as describe
from .maths.validation import ParameterError as ParameterError
from .planner import InputNote as InputNote
from .planner import load as load
from .planner import plan as plan
from .planner import schedule as schedule
from .planner import timetable as timetable
from .solving.sensitivity import sensitivity as sensitivity
from .solving.solution import Solution as Solution
from .solving.solve import evaluate as evaluate
from .solving.solve import optimize as optimize
from .solving.solve import solve as solve

__version__: str
