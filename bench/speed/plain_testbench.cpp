// The baseline: Verilator's usual clock loop at 50 MHz, with no checks.
// usage: plain CLOCKS [VCD]
#include <cstdlib>

#include "Vcore.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

int main(int, char **argv) {
  Vcore core;
#if VM_TRACE
  Verilated::traceEverOn(true);
  VerilatedVcdC dump;
  core.trace(&dump, 99);
  dump.open(argv[2]);
#endif
  const uint64_t edges = 2 * std::strtoull(argv[1], nullptr, 10);
  for (uint64_t edge = 0; edge < edges; edge++) {
    core.rst_ni = edge >= 32;
    core.clk_i = edge & 1;
    core.eval();
#if VM_TRACE
    dump.dump(edge * 10000);
#endif
  }
  core.final();
}
