// Writes lcd_text's buffer at random moments, and checks that the LCD follows.
#include <lcdsim.h>

static uint8_t shadow[256];

static void put(Lcdsim *sim, unsigned address, unsigned byte) {
  shadow[address] = (uint8_t)byte;
  lcdsim_set(sim, "address_i", address);
  lcdsim_set(sim, "data_i", byte);
  lcdsim_set(sim, "write_i", 1);
  lcdsim_wait_clocks(sim, 1);
  lcdsim_set(sim, "write_i", 0);
}

static bool lcd_matches(Lcdsim *sim) {
  int columns = lcdsim_columns(sim);
  for (int cell = 0; cell < columns * lcdsim_rows(sim); cell++) {
    int row = cell / columns, column = cell % columns;
    if (lcdsim_ddram(sim, row % 2 * 0x40 + row / 2 * columns + column) != shadow[32 * row + column])
      return false;
  }
  for (int line = 0; line < 64; line++) {
    if (lcdsim_cgram(sim, line) != shadow[128 + line]) return false;
  }
  return true;
}

void lcdsim_drive(Lcdsim *sim) {
  for (unsigned address = 0; address < 128; address++) shadow[address] = ' ';
  for (int round = 0; round < 3; round++) {
    for (int i = 0; i < 60; i++) {
      unsigned address = lcdsim_random(sim, 192);
      put(sim, address, lcdsim_random(sim, address < 128 ? 256 : 32));
      lcdsim_wait_clocks(sim, lcdsim_random(sim, 3000));
    }
    for (int waited = 0; !lcd_matches(sim); waited++) {
      if (waited == 1000) {
        lcdsim_fail(sim, "the LCD does not follow the buffer in round %d", round);
        return;
      }
      lcdsim_wait(sim, LCDSIM_MS);
    }
  }
}
