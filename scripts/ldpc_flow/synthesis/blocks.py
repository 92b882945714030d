"""The blocks that each core's cost is reported by. Logic is optimised within a block."""

import re
from collections.abc import Callable

# What loads and unloads blocks beside the decoding. The papers' decoders do not have it.
BUFFERS = "stream buffers"
NETWORKS = "networks"
SHIFTERS = "shifters"
APP_STORE = "APP store"
CTV_STORE = "CTV store"
CHECK_NODES = "check nodes"
VARIABLE_NODES = "variable nodes"
SYNDROME = "syndrome"
CMVP = "CMVP"
CONTROL = "control"  # and whatever else no pattern claims

# By core: the instances of each block, as regular expressions. The first that is on a path wins.
_INSTANCES = {
    "nr_layer": {
        BUFFERS: "u_loader|u_unloader",
        APP_STORE: "u_app_store",
        NETWORKS: "u_read_network|u_write_network",
        SHIFTERS: "u_shifter",
        CTV_STORE: "u_ctv_store",
        CHECK_NODES: "u_cnu",
        VARIABLE_NODES: "u_datapath",
        SYNDROME: "u_syndrome",
    },
    "nr_serial": {
        BUFFERS: "u_loader|u_unloader",
        SYNDROME: "u_checker",
        SHIFTERS: "u_rotator",
        APP_STORE: "u_app",
        CTV_STORE: "u_ctv",
        CHECK_NODES: "u_nodes",
        VARIABLE_NODES: "u_datapath",
    },
    "nr_folded": {
        BUFFERS: "u_loader|u_unloader",
        APP_STORE: "u_column",
        NETWORKS: "u_network",
        CTV_STORE: r"u_ctv_\w+",
        CHECK_NODES: "u_cnu",
        VARIABLE_NODES: "u_units",
        SYNDROME: "u_syndrome",
    },
    "wimax_dual": {
        BUFFERS: "u_loader|u_unloader|u_reorder",
        APP_STORE: "u_input_buffer|u_decisions",
        CTV_STORE: r"u_mmu\d",
        CHECK_NODES: "u_cnu",
        VARIABLE_NODES: "u_bnu",
        NETWORKS: "u_check_side|u_bit_side",
        CMVP: "u_cmvp",
        SYNDROME: "u_syndrome",
    },
}


def block_finder(core: str) -> Callable[[str], str]:
    """From the path of an instance to its block."""

    def block_of(path: str) -> str:
        patterns = _INSTANCES.get(core, {}).items()
        return next(
            (block for block, names in patterns if re.search(rf"\b({names})\b", path)), CONTROL
        )

    return block_of
