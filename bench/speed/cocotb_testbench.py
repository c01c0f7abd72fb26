"""The other baseline: cocotb's usual clock, with no checks. Prints the clocks per second."""

import time

import cocotb
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject
from cocotb.triggers import Timer

CLOCKS = 100_000


@cocotb.test()
async def run_the_clock(dut: HierarchyObject) -> None:
    cocotb.start_soon(Clock(dut.clk_i, 20, "ns").start())
    dut.rst_ni.value = 0
    await Timer(16 * 20, "ns")
    dut.rst_ni.value = 1
    started = time.perf_counter()
    await Timer(CLOCKS * 20, "ns")
    print(f"clocks per second: {CLOCKS / (time.perf_counter() - started):.0f}")
