// A simulation's ports as LCD lines. Only simulation.c needs this.
#pragma once

#include "run/simulation.h"

void ports_open(Simulation *sim);
void ports_close(Simulation *sim);
// Sets up to 64 bits of an input; the engine has yet to settle.
void ports_put(Simulation *sim, Slice bits, uint64_t value);
void ports_put_words(Simulation *sim, Slice bits, const uint32_t *words);
uint64_t ports_take(Simulation *sim, Slice bits);
// What the core drives on the LCD's lines.
Pins ports_sample(Simulation *sim);
// Shows the core these levels on the data lines, SCL and SDA, where it has a way to see them.
void ports_present(Simulation *sim, unsigned high);
bool ports_can_read_data(const Design *design);
uint64_t ports_hash_other_outputs(Simulation *sim);
