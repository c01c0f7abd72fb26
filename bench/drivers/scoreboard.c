// Directed and seeded random traffic for the host port of the cores in rtl/. It keeps its own
// picture of the LCD, and compares the read data and the model's memories with it.
#include <lcdsim.h>
#include <string.h>

#ifndef OPERATIONS
#define OPERATIONS 150
#endif
#define PATIENCE (200 * LCDSIM_MS)

enum { LINE = 40, CELLS = 2 * LINE };

static struct {
  uint8_t text[CELLS], glyphs[128];
  bool glyph_known[128], in_glyphs, backwards, is_pcf2119;
  int cursor;  // a cell, or a place in the glyphs
} board;

static int address_of(int cell) { return cell / LINE * 0x40 + cell % LINE; }
static int counter(void) { return board.in_glyphs ? board.cursor : address_of(board.cursor); }

static void step(bool backwards) {
  int size = !board.in_glyphs ? CELLS : board.is_pcf2119 ? 128 : 64;
  board.cursor = (board.cursor + (backwards ? size - 1 : 1)) % size;
}

static uint8_t request(Lcdsim *sim, bool rs, bool read, uint8_t byte) {
  if (lcdsim_random(sim, 8) == 0) lcdsim_wait_clocks(sim, lcdsim_random(sim, 4000));
  lcdsim_set(sim, "rs_i", rs);
  lcdsim_set(sim, "read_i", read);
  lcdsim_set(sim, "data_i", byte);
  lcdsim_set(sim, "valid_i", 1);
  lcdsim_wait_port(sim, "ready_o", 1, PATIENCE);
  lcdsim_wait_clocks(sim, 1);
  // What the host shows between requests must not matter.
  lcdsim_set(sim, "valid_i", 0);
  lcdsim_set(sim, "rs_i", lcdsim_random(sim, 2));
  lcdsim_set(sim, "read_i", lcdsim_random(sim, 2));
  lcdsim_set(sim, "data_i", lcdsim_random(sim, 256));
  if (!read) return 0;
  lcdsim_wait_port(sim, "read_valid_o", 1, PATIENCE);
  return (uint8_t)lcdsim_get(sim, "read_data_o");
}

static void instruct(Lcdsim *sim, unsigned byte) { request(sim, false, false, (uint8_t)byte); }

static void compare(Lcdsim *sim, const char *what, int place, int seen, int wanted) {
  if (seen != wanted)
    lcdsim_fail(sim, "%s at 0x%02X is 0x%02X, not 0x%02X", what, place, seen, wanted);
}

static void go_to(Lcdsim *sim, bool in_glyphs, int place) {
  instruct(sim, in_glyphs ? 0x40U | (unsigned)place : 0x80U | (unsigned)address_of(place));
  board.cursor = place | (in_glyphs && board.is_pcf2119 ? counter() & 0x40 : 0);
  board.in_glyphs = in_glyphs;
}

static void write_byte(Lcdsim *sim, uint8_t byte) {
  if (board.in_glyphs) {
    byte &= 0x1F;
    board.glyph_known[board.cursor] = true;
  }
  request(sim, true, false, byte);
  (board.in_glyphs ? board.glyphs : board.text)[board.cursor] = byte;
  step(board.backwards);
}

static void read_back(Lcdsim *sim, bool in_glyphs, int place, int count) {
  for (go_to(sim, in_glyphs, place); count > 0; count--, step(board.backwards)) {
    uint8_t byte = request(sim, true, true, 0);
    if (in_glyphs && !board.glyph_known[board.cursor]) continue;
    compare(sim, "the byte read", counter(), byte,
            (in_glyphs ? board.glyphs : board.text)[board.cursor]);
  }
}

static void go_home(Lcdsim *sim, bool clear) {
  instruct(sim, clear ? 0x01 : 0x02);
  if (clear) memset(board.text, ' ', sizeof board.text);
  board.backwards &= !clear;
  board.in_glyphs = false;
  board.cursor = 0;
}

// A status read needs no wait, but the ST7066U wants 80 us before one.
static void read_status(Lcdsim *sim) {
  lcdsim_wait_port(sim, "ready_o", 1, PATIENCE);
  lcdsim_wait(sim, 80 * LCDSIM_US);
  compare(sim, "the status", counter(), request(sim, false, true, 0), counter());
}

static void random_operation(Lcdsim *sim, uint32_t kind) {
  uint32_t bits = lcdsim_random(sim, 256);
  bool in_glyphs = bits % 4 == 0;
  int place = (int)lcdsim_random(sim, in_glyphs ? 64 : CELLS);
  switch (kind) {
    case 0: go_home(sim, bits & 1); break;
    case 1:
      instruct(sim, 0x04 | (bits & 3));
      board.backwards = !(bits & 2);
      break;
    case 2: instruct(sim, 0x0C | (bits & 3)); break;
    case 3:
      instruct(sim, 0x10 | (bits & 0x0C));
      if (!(bits & 8)) step(!(bits & 4));
      break;
    case 4: read_status(sim); break;
    case 5:
    case 6: go_to(sim, in_glyphs, place); break;
    case 7:
    case 8: read_back(sim, in_glyphs, place, 1 + (int)(bits >> 6)); break;
    default: write_byte(sim, (uint8_t)bits);
  }
}

// Both line wraps, a glyph, and each thing read back straight after it was written.
static void directed_traffic(Lcdsim *sim) {
  for (int end = LINE; end <= CELLS; end += LINE) {
    go_to(sim, false, end - 2);
    for (const char *text = "wrap"; *text; text++) write_byte(sim, (uint8_t)*text);
    read_status(sim);
    read_back(sim, false, end - 2, 4);
  }
  go_to(sim, true, 8);
  for (int line = 0; line < 8; line++) write_byte(sim, (uint8_t)(0x11 << line % 4));
  read_back(sim, true, 8, 8);
  go_home(sim, false);
  write_byte(sim, 1);
  go_home(sim, true);
}

void lcdsim_drive(Lcdsim *sim) {
  const char *module = lcdsim_module(sim);
  board.is_pcf2119 = strstr(module, "nt7651") || strstr(module, "pcf2119");
  memset(board.text, ' ', sizeof board.text);
  directed_traffic(sim);
  for (int i = 0; i < OPERATIONS; i++) random_operation(sim, lcdsim_random(sim, 20));
  read_status(sim);
  for (int cell = 0; cell < CELLS; cell++)
    compare(sim, "DDRAM", address_of(cell), lcdsim_ddram(sim, address_of(cell)), board.text[cell]);
  for (int place = 0; place < 128; place++) {
    if (board.glyph_known[place])
      compare(sim, "CGRAM", place, lcdsim_cgram(sim, place), board.glyphs[place]);
  }
}
