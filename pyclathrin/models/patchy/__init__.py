"""The 13-bead patchy triskelion of Matthews and Likos (2013).

Every builder takes the parameters `eps_tt`, `leg_stiffness` (a number, or "rigid"),
`spring_constant` and `eps_mt`, and `name`, the component's name.
"""

from pyclathrin.models.patchy.builders import around, cage, from_poses, gas, monomer
from pyclathrin.models.patchy.triskelia import Legs, Triskelia

__all__ = ["Legs", "Triskelia", "around", "cage", "from_poses", "gas", "monomer"]

MODEL = Triskelia
