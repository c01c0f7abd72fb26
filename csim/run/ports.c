#include "run/ports.h"

#include <stdlib.h>
#include <string.h>

// Inputs start at 0, and inout ports are pulled up.
void ports_open(Simulation *sim) {
  const Signals *ports = &sim->design->ports;
  sim->inputs = allocate(ports->count * sizeof *sim->inputs);
  sim->last_reads = allocate(ports->count * sizeof *sim->last_reads);
  sim->fetched = allocate(4 * words_for(WIDEST_SIGNAL));
  for (const Signal *port = ports->items; port < signals_end(ports); port++) {
    uint32_t *words = sim->inputs[port->net] = allocate(4 * words_for(port->width));
    for (int bit = 0; port->direction == DIRECTION_INOUT && bit < port->width; bit++)
      words[bit / 32] |= 1U << bit % 32;
    if (port->direction != DIRECTION_OUT && !design_is_clock(sim->design, port))
      sim->engine->set(sim->engine, port->net, words);
  }
  sim->unsettled = true;
}

void ports_close(Simulation *sim) {
  for (size_t i = 0; sim->inputs && i < sim->design->ports.count; i++) free(sim->inputs[i]);
  free(sim->inputs);
  free(sim->last_reads);
  free(sim->fetched);
}

static bool store_bit(uint32_t *words, int bit, bool level) {
  bool changes = (words[bit / 32] >> bit % 32 & 1) != level;
  words[bit / 32] ^= (uint32_t)changes << bit % 32;
  return changes;
}

static void send(Simulation *sim, const Signal *port) {
  sim->engine->set(sim->engine, port->net, sim->inputs[port->net]);
  sim->unsettled = true;
}

void ports_put_words(Simulation *sim, Slice bits, const uint32_t *words) {
  bool changed = false;
  for (int i = 0; i < bits.width; i++)
    changed |=
        store_bit(sim->inputs[bits.signal->net], bits.offset + i, words[i / 32] >> i % 32 & 1);
  if (changed) send(sim, bits.signal);
}

void ports_put(Simulation *sim, Slice bits, uint64_t value) {
  bits.width = (int)least(bits.width, 64);
  ports_put_words(sim, bits, (uint32_t[]){(uint32_t)value, (uint32_t)(value >> 32)});
}

uint64_t ports_take(Simulation *sim, Slice bits) {
  uint64_t value = 0;
  sim->engine->get(sim->engine, bits.signal->net, sim->fetched);
  for (int i = 0; i < bits.width; i++) {
    int bit = bits.offset + i;
    value |= (uint64_t)(sim->fetched[bit / 32] >> bit % 32 & 1) << i;
  }
  return value;
}

Pins ports_sample(Simulation *sim) {
  const Wiring *wiring = &sim->design->wiring;
  TapLevels levels;
  const Signal *fetched = NULL;
  PortLevels port = {0};
  memset(&levels, 'z', sizeof levels);
  for (Form form = FORM_OUT; form < FORM_COUNT; form += FORM_ENABLE) {
    for (int line = 0; line < LINE_COUNT; line++) {
      const Tap *tap = &wiring->taps[form][line];
      if (!tap->signal) continue;
      if (tap->signal != fetched) port = sim->engine->levels(sim->engine, tap->signal->net);
      fetched = tap->signal;
      levels.of[form][line] =
          (char)(port.unknown >> tap->bit & 1    ? 'x'
                 : port.floating >> tap->bit & 1 ? 'z'
                                                 : '0' + (port.high >> tap->bit & 1));
    }
  }
  return wiring_pins(wiring, &levels, true);
}

static const Tap *listening_tap(const Wiring *wiring, int line) {
  const Tap *in = &wiring->taps[FORM_IN][line], *out = &wiring->taps[FORM_OUT][line];
  return in->signal ? in : out->signal && out->signal->direction == DIRECTION_INOUT ? out : NULL;
}

bool ports_can_read_data(const Design *design) {
  for (int line = LINE_DB0; line <= LINE_DB7; line++) {
    if (listening_tap(&design->wiring, line)) return true;
  }
  return false;
}

void ports_present(Simulation *sim, unsigned high) {
  const Wiring *wiring = &sim->design->wiring;
  for (int line = wiring->i2c ? LINE_SCL : LINE_DB0; line <= (wiring->i2c ? LINE_SDA : LINE_DB7);
       line++) {
    const Tap *tap = listening_tap(wiring, line);
    if (!tap) continue;
    // A separate input shows the pad, and so the core's own level while it drives.
    bool own = tap->signal->direction == DIRECTION_IN && !(pins_undefined(sim->pins) >> line & 1) &&
               (wiring->i2c || wiring_shows_drive(wiring));
    bool level =
        own ? (sim->pins.high & (wiring->i2c ? high : PINS_ALL)) >> line & 1 : high >> line & 1;
    if (store_bit(sim->inputs[tap->signal->net], tap->bit, level != tap->inverted))
      send(sim, tap->signal);
  }
}

uint64_t ports_hash_other_outputs(Simulation *sim) {
  const Signals *ports = &sim->design->ports;
  uint64_t hash = HASH_START;
  for (const Signal *port = ports->items; port < signals_end(ports); port++) {
    if (port->direction == DIRECTION_IN || wiring_uses(&sim->design->wiring, port)) continue;
    sim->engine->get(sim->engine, port->net, sim->fetched);
    hash = hash_bytes(hash, sim->fetched, 4 * words_for(port->width));
  }
  return hash;
}
