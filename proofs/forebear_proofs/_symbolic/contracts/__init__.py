"""Every contract, by name. They can be listed without CrossHair."""

from forebear_proofs._symbolic.contract import Contract
from forebear_proofs._symbolic.contracts import arithmetic, kernels, ranges

CONTRACTS = {
    each.name: each
    for module in (arithmetic, ranges, kernels)
    for each in vars(module).values()
    if isinstance(each, Contract)
}
