#include "bus/backpack.h"

typedef struct {
  int rs, rw, e, db4, backlight;  // port bits
  bool backlight_on;              // the level that lights it
} Board;

static const Board BOARDS[] = {
    [PIN_MAP_USUAL] = {0, 1, 2, 4, 3, true},
    [PIN_MAP_LCM1602] = {0, 1, 2, 4, 3, false},
    [PIN_MAP_MJKDZ] = {6, 5, 4, 0, 7, false},
    [PIN_MAP_LCDXIO] = {4, 5, 6, 0, 7, false},
};

bool backpack_backlight(const Backpack *backpack) {
  const Board *board = &BOARDS[backpack->map];
  return (backpack->port >> board->backlight & 1) == board->backlight_on;
}

static unsigned data_lines(const Backpack *backpack, unsigned port) {
  return (port >> BOARDS[backpack->map].db4 & 0x0F) << LINE_DB4;
}

static void write_port(void *self, Time time, uint8_t port) {
  Backpack *backpack = self;
  const Board *board = &BOARDS[backpack->map];
  unsigned high = data_lines(backpack, port) | (port >> board->rs & 1U) << LINE_RS |
                  (port >> board->rw & 1U) << LINE_RW | (port >> board->e & 1U) << LINE_E;
  backpack->port = port;
  backpack->changed_at = time;
  parallel_step(backpack->bus, time, (Pins){.high = (uint16_t)high, .floating = PINS_LOW_NIBBLE});
}

static bool addressed(void *self, bool read) {
  (void)self, (void)read;
  return true;
}

// A pin reads low when the expander or the LCD pulls it low.
static uint8_t read_port(void *self, Time time) {
  Backpack *backpack = self;
  Answer answer = parallel_answer(backpack->bus, time, parallel_read_window(backpack->bus));
  unsigned pulled_low = answer.driving ? ~answer.value & answer.lines : 0;
  return (uint8_t)(backpack->port & ~(pulled_low >> LINE_DB4 << BOARDS[backpack->map].db4));
}

static void port_was_read(void *self, Time time, uint8_t port, bool real) {
  (void)time;
  Backpack *backpack = self;
  bool released = data_lines(backpack, backpack->port) & PIN_DB7;
  if (real && released) backpack->bus->recorded_answer = (int)data_lines(backpack, port);
}

I2cTarget backpack_init(Backpack *backpack, Parallel *bus) {
  const Setup *setup = bus->lcd->setup;
  *backpack = (Backpack){.bus = bus, .map = (PinMap)part_value(&setup->part, FIG_PIN_MAP)};
  // Power-on leaves every pin high; an earlier run leaves them idle.
  uint8_t port =
      setup->start == START_COLD ? 0xFF : (uint8_t)(1 << BOARDS[backpack->map].backlight);
  write_port(backpack, -LONGEST_TIME, port);
  return (I2cTarget){backpack, addressed, write_port, read_port, port_was_read};
}
