"""Synthesis of whole decoders. docs/cost.md describes the methods.

`xilinx` and `ecp5` run the stock flows, and `export` writes a stock netlist. The rest estimates:
Yosys elaborates a design (`elaboration`), which becomes one and-inverter graph (`circuit`). That
falls into `slices`, most of them copies of each other; ABC maps one of each (`mapping`), and the
copies are joined into a flat `netlist`, on which everything is counted and timed (`cost`).
"""
