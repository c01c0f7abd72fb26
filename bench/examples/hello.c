// A driver: lcdsim run rtl/lcd_master.v --clock 50MHz --driver bench/examples/hello.c
// The I2C cores have the same host port, so it drives them too.
#include <lcdsim.h>

static void send(Lcdsim *sim, bool is_data, uint8_t byte) {
  lcdsim_set(sim, "rs_i", is_data);
  lcdsim_set(sim, "data_i", byte);
  lcdsim_set(sim, "valid_i", 1);
  lcdsim_wait_port(sim, "ready_o", 1, 100 * LCDSIM_MS);
  lcdsim_wait_clocks(sim, 1);
  lcdsim_set(sim, "valid_i", 0);
}

static void print(Lcdsim *sim, uint8_t address, const char *text) {
  send(sim, false, 0x80 | address);
  while (*text) send(sim, true, (uint8_t)*text++);
}

void lcdsim_drive(Lcdsim *sim) {
  print(sim, 0x00, "Hello, world!");
  print(sim, 0x40, "from lcdsim");
}
