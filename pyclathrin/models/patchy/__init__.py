"""The 13-bead patchy triskelion of Matthews and Likos (2013).

Every builder takes the parameters `eps_tt`, `leg_stiffness` (a number, or "rigid") and
`spring_constant`, and `name`, the component's name.
"""

from pyclathrin.models.patchy.builders import cage, from_poses, gas, monomer
from pyclathrin.models.patchy.triskelia import Triskelia

__all__ = ["Triskelia", "cage", "from_poses", "gas", "monomer"]

MODEL = Triskelia
